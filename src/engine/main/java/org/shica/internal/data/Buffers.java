package org.shica.internal.data;

import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.shica.InvalidInputException;

/** Reads a caller's buffers of doubles or floats, without moving their positions or allocating. */
public final class Buffers {
    /** Floats pass through an array that stays in the first-level cache. */
    private static final ThreadLocal<float[]> FLOATS = ThreadLocal.withInitial(() -> new float[1024]);

    /** Setting up a bulk copy from outside the heap takes as long as getting about this many values one by one. */
    private static final int MIN_BULK = 32;

    private Buffers() {}

    /** Copies consecutive values. {@code name} is what a message calls the buffer's contents. */
    public static void copy(String name, Buffer buffer, int index, double[] into, int offset, int length) {
        try {
            if (length < MIN_BULK) {
                oneByOne(buffer, index, into, offset, length);
            } else if (buffer instanceof DoubleBuffer doubles) {
                doubles.get(index, into, offset, length);
            } else {
                widen((FloatBuffer) buffer, index, into, offset, length);
            }
        } catch (RuntimeException e) {
            if (!isConfinement(e)) {
                throw e;
            }
            throw new InvalidInputException(
                    "The buffer of " + name + " is confined to one thread, and thread '"
                            + Thread.currentThread().getName() + "' must read it. Take its memory from"
                            + " Arena.ofShared(), or work with threads(1) on the thread that owns it.",
                    e);
        }
    }

    /** Returns the channels of all views together, which is the length of a frame. */
    public static int frameLength(int[] channels) {
        if (channels.length == 0) {
            throw new InvalidInputException("There are no views. Give the number of channels of each.");
        }
        int total = 0;
        for (int count : channels) {
            if (count < 1) {
                throw new InvalidInputException("A view has " + count + " channels. Give each view 1 or more.");
            }
            total = Math.addExact(total, count);
        }
        return total;
    }

    /** Returns how many frames so many values are, and refuses a part of one. */
    public static int frames(int values, int frameLength) {
        if (values % frameLength != 0) {
            throw new InvalidInputException(values + " values are no whole number of frames of " + frameLength
                    + " channels. Check the views' channels, and a buffer's position and limit.");
        }
        return values / frameLength;
    }

    private static void oneByOne(Buffer buffer, int index, double[] into, int offset, int length) {
        if (buffer instanceof DoubleBuffer doubles) {
            for (int k = 0; k < length; k++) {
                into[offset + k] = doubles.get(index + k);
            }
        } else {
            FloatBuffer floats = (FloatBuffer) buffer;
            for (int k = 0; k < length; k++) {
                into[offset + k] = floats.get(index + k);
            }
        }
    }

    private static void widen(FloatBuffer buffer, int index, double[] into, int offset, int length) {
        float[] floats = FLOATS.get();
        for (int done = 0; done < length; ) {
            int count = Math.min(floats.length, length - done);
            buffer.get(index + done, floats, 0, count);
            for (int k = 0; k < count; k++) {
                into[offset + done + k] = floats[k];
            }
            done += count;
        }
    }

    /** JDK 17 lacks WrongThreadException, and tells confined memory from closed memory by the message alone. */
    private static boolean isConfinement(RuntimeException e) {
        return e.getClass().getName().equals("java.lang.WrongThreadException")
                || (e instanceof IllegalStateException
                        && String.valueOf(e.getMessage()).contains("owning thread"));
    }
}
