package org.shica.internal.arithmetic.blas;

import java.util.Objects;
import org.bytedeco.javacpp.DoublePointer;

/** A native matrix in double precision. */
public final class NativeMatrix extends NativeArray {
    private final DoublePointer start;
    private final Windows windows;

    private static final class Address extends DoublePointer {
        Address(long at, long length) {
            address = at;
            limit = length;
            capacity = length;
        }
    }

    public NativeMatrix(long rows, int columns) {
        this(Allocation.of(bytes(rows, columns, false), true), rows, columns);
    }

    NativeMatrix(Allocation allocation, long rows, int columns) {
        super(allocation, rows, columns, false);
        start = new Address(address, length());
        windows =
                new Windows(length(), (first, count) -> new Address(address + first * Double.BYTES, count).asBuffer());
    }

    /** Copies the first rows × columns values of an array. */
    public static NativeMatrix copyOf(double[] values, int rows, int columns) {
        int length = Math.multiplyExact(rows, columns);
        Objects.checkFromIndexSize(0, length, values.length);
        NativeMatrix matrix = new NativeMatrix(rows, columns);
        matrix.write(0, values, 0, length);
        return matrix;
    }

    @Override
    public void read(long index, double[] into, int offset, int length) {
        copy(index, into, offset, length, true);
    }

    @Override
    public void write(long index, double[] from, int offset, int length) {
        copy(index, from, offset, length, false);
    }

    /** Returns a pointer to a value, which is valid only under the lease. */
    DoublePointer pointer(long index) {
        return index == 0 ? start : new Address(address + index * Double.BYTES, length() - index);
    }

    private void copy(long index, double[] array, int offset, int count, boolean toArray) {
        Objects.checkFromIndexSize(index, count, length());
        lease.acquire();
        try {
            windows.copy(index, array, offset, count, toArray);
        } finally {
            lease.release();
        }
    }
}
