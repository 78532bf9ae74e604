package org.shica.internal.arithmetic.blas;

import java.util.Objects;
import org.bytedeco.javacpp.FloatPointer;

/** A native matrix in single precision. Doubles are rounded on the way in. */
public final class FloatMatrix extends NativeArray {
    /** Doubles pass through floats on the heap, few enough to stay in the first cache. */
    private static final int STAGED = 2048;

    private static final ThreadLocal<float[]> STAGING = ThreadLocal.withInitial(() -> new float[STAGED]);

    private final FloatPointer start;
    private final Windows windows;

    private static final class Address extends FloatPointer {
        Address(long at, long length) {
            address = at;
            limit = length;
            capacity = length;
        }
    }

    public FloatMatrix(long rows, int columns) {
        this(Allocation.of(bytes(rows, columns, true), true), rows, columns);
    }

    FloatMatrix(Allocation allocation, long rows, int columns) {
        super(allocation, rows, columns, true);
        start = new Address(address, length());
        windows = new Windows(length(), (first, count) -> new Address(address + first * Float.BYTES, count).asBuffer());
    }

    public void read(long index, float[] into, int offset, int length) {
        copy(index, into, offset, length, true);
    }

    public void write(long index, float[] from, int offset, int length) {
        copy(index, from, offset, length, false);
    }

    @Override
    public void read(long index, double[] into, int offset, int length) {
        float[] staging = STAGING.get();
        for (int done = 0; done < length; done += STAGED) {
            int count = Math.min(STAGED, length - done);
            read(index + done, staging, 0, count);
            for (int k = 0; k < count; k++) {
                into[offset + done + k] = staging[k];
            }
        }
    }

    @Override
    public void write(long index, double[] from, int offset, int length) {
        float[] staging = STAGING.get();
        for (int done = 0; done < length; done += STAGED) {
            int count = Math.min(STAGED, length - done);
            for (int k = 0; k < count; k++) {
                staging[k] = (float) from[offset + done + k];
            }
            write(index + done, staging, 0, count);
        }
    }

    /** Returns a pointer to a value, which is valid only under the lease. */
    FloatPointer pointer(long index) {
        return index == 0 ? start : new Address(address + index * Float.BYTES, length() - index);
    }

    private void copy(long index, float[] array, int offset, int count, boolean toArray) {
        Objects.checkFromIndexSize(index, count, length());
        lease.acquire();
        try {
            windows.copy(index, array, offset, count, toArray);
        } finally {
            lease.release();
        }
    }
}
