package org.shica.internal.arithmetic.blas;

import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/** Buffers side by side, which together are indexed with longs. */
final class Windows {
    /** Values in each buffer but the last: 1 GiB of doubles. */
    static final int SIZE = 1 << 27;

    private final Buffer[] buffers;

    interface Opener {
        Buffer open(long first, int length);
    }

    Windows(long length, Opener opener) {
        buffers = new Buffer[Math.toIntExact((length + SIZE - 1) / SIZE)];
        for (int k = 0; k < buffers.length; k++) {
            long first = (long) k * SIZE;
            buffers[k] = opener.open(first, (int) Math.min(SIZE, length - first));
        }
    }

    void copy(long index, double[] array, int offset, int length, boolean toArray) {
        for (int done = 0; done < length; ) {
            DoubleBuffer buffer = (DoubleBuffer) buffers[(int) ((index + done) / SIZE)];
            int start = (int) ((index + done) % SIZE);
            int count = Math.min(length - done, SIZE - start);
            if (!toArray) {
                buffer.put(start, array, offset + done, count);
            } else {
                buffer.get(start, array, offset + done, count);
            }
            done += count;
        }
    }

    void copy(long index, float[] array, int offset, int length, boolean toArray) {
        for (int done = 0; done < length; ) {
            FloatBuffer buffer = (FloatBuffer) buffers[(int) ((index + done) / SIZE)];
            int start = (int) ((index + done) % SIZE);
            int count = Math.min(length - done, SIZE - start);
            if (toArray) {
                buffer.get(start, array, offset + done, count);
            } else {
                buffer.put(start, array, offset + done, count);
            }
            done += count;
        }
    }
}
