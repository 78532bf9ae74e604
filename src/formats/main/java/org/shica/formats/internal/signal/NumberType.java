package org.shica.formats.internal.signal;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Locale;

/** How one number is stored. */
public enum NumberType {
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    /** Always little-endian, as in BDF. */
    INT24(3),
    INT32(4),
    UINT32(4),
    INT64(8),
    UINT64(8),
    FLOAT16(2),
    FLOAT32(4),
    FLOAT64(8);

    /** Adjacent floats pass through the heap in pieces, from where they widen three times as fast as from a buffer. */
    private static final ThreadLocal<float[]> STAGING = ThreadLocal.withInitial(() -> new float[2048]);

    private final int width;

    NumberType(int width) {
        this.width = width;
    }

    /** Returns the bytes of one number. */
    public int width() {
        return width;
    }

    /** Returns NumPy's name for the type. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns whether values are whole numbers. */
    public boolean integral() {
        return this != FLOAT16 && this != FLOAT32 && this != FLOAT64;
    }

    /** Decodes {@code count} numbers that start {@code step} bytes apart, in the buffer's byte order. */
    public void decode(ByteBuffer bytes, int at, int step, int count, double[] into, int offset) {
        switch (this) {
            case FLOAT64 -> decodeDoubles(bytes, at, step, count, into, offset);
            case FLOAT32 -> decodeFloats(bytes, at, step, count, into, offset);
            case INT16 -> decodeShorts(bytes, at, step, count, into, offset);
            default -> {
                for (int i = 0; i < count; i++) {
                    into[offset + i] = value(bytes, at + i * step);
                }
            }
        }
    }

    /** Decodes one number. */
    public double value(ByteBuffer bytes, int at) {
        return switch (this) {
            case INT8 -> bytes.get(at);
            case UINT8 -> bytes.get(at) & 0xff;
            case INT16 -> bytes.getShort(at);
            case UINT16 -> bytes.getShort(at) & 0xffff;
            case INT24 -> (bytes.get(at) & 0xff) | (bytes.get(at + 1) & 0xff) << 8 | bytes.get(at + 2) << 16;
            case INT32 -> bytes.getInt(at);
            case UINT32 -> (double) (bytes.getInt(at) & 0xffffffffL);
            case INT64 -> (double) bytes.getLong(at);
            case UINT64 -> unsigned(bytes.getLong(at));
            case FLOAT16 -> half(bytes.getShort(at));
            case FLOAT32 -> bytes.getFloat(at);
            case FLOAT64 -> bytes.getDouble(at);
        };
    }

    private static void decodeDoubles(ByteBuffer bytes, int at, int step, int count, double[] into, int offset) {
        if (step == Double.BYTES) {
            bytes.slice(at, count * step).order(bytes.order()).asDoubleBuffer().get(into, offset, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            into[offset + i] = bytes.getDouble(at + i * step);
        }
    }

    private static void decodeFloats(ByteBuffer bytes, int at, int step, int count, double[] into, int offset) {
        if (step == Float.BYTES) {
            FloatBuffer floats =
                    bytes.slice(at, count * step).order(bytes.order()).asFloatBuffer();
            float[] staging = STAGING.get();
            for (int done = 0; done < count; done += staging.length) {
                int part = Math.min(staging.length, count - done);
                floats.get(staging, 0, part);
                widen(staging, part, into, offset + done);
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            into[offset + i] = bytes.getFloat(at + i * step);
        }
    }

    private static void widen(float[] values, int count, double[] into, int offset) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = values[i];
        }
    }

    private static void decodeShorts(ByteBuffer bytes, int at, int step, int count, double[] into, int offset) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = bytes.getShort(at + i * step);
        }
    }

    /** Halving keeps the lowest bit, so that the value is rounded once. */
    private static double unsigned(long bits) {
        return bits >= 0 ? (double) bits : 2.0 * (double) (bits >>> 1 | (bits & 1));
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size;
        if (exponent == 0x1f) {
            size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        } else {
            size = exponent == 0 ? fraction * 0x1p-24 : Math.scalb(1024.0 + fraction, exponent - 25);
        }
        return bits < 0 ? -size : size;
    }
}
