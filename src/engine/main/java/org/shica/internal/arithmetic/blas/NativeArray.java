package org.shica.internal.arithmetic.blas;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A row-major matrix in native memory, in either precision, filled with zeros at first. It has one owner, who closes
 * it.
 */
public abstract sealed class NativeArray implements AutoCloseable permits NativeMatrix, FloatMatrix {

    private static final AtomicLong LIVE_BYTES = new AtomicLong();

    final long address;
    final Lease lease = new Lease("The values of this matrix");

    private final long rows;
    private final int columns;
    private final long bytes;
    private final Allocation allocation;

    NativeArray(Allocation allocation, long rows, int columns, boolean single) {
        this.allocation = allocation;
        this.rows = rows;
        this.columns = columns;
        address = allocation.address();
        bytes = allocation.mapping() == null ? bytes(rows, columns, single) : 0;
        LIVE_BYTES.addAndGet(bytes);
    }

    /** Returns a matrix in memory. Without zeros, the caller must write each value before it reads it. */
    public static NativeArray of(long rows, int columns, boolean single, boolean zeros) {
        return on(Allocation.of(bytes(rows, columns, single), zeros), rows, columns, single);
    }

    static NativeArray on(Allocation allocation, long rows, int columns, boolean single) {
        return single ? new FloatMatrix(allocation, rows, columns) : new NativeMatrix(allocation, rows, columns);
    }

    public static long bytes(long rows, int columns, boolean single) {
        if (rows < 1 || columns < 1) {
            throw new IllegalArgumentException("A matrix cannot be " + rows + " × " + columns);
        }
        return Math.multiplyExact(rows, (long) columns * (single ? Float.BYTES : Double.BYTES));
    }

    public abstract void read(long index, double[] into, int offset, int length);

    public abstract void write(long index, double[] from, int offset, int length);

    /** Copies a rectangle to or from an array whose rows start {@code step} apart. */
    public final void copy(
            long firstRow,
            int firstColumn,
            int height,
            int width,
            double[] array,
            int offset,
            int step,
            boolean toArray) {
        int run = width == columns && step == width ? height : 1;
        for (int r = 0; r < height; r += run) {
            long index = (firstRow + r) * columns + firstColumn;
            if (toArray) {
                read(index, array, offset + r * step, run * width);
            } else {
                write(index, array, offset + r * step, run * width);
            }
        }
    }

    /** Returns the bytes of all open matrices of this JVM that lie in memory. */
    public static long liveBytes() {
        return LIVE_BYTES.get();
    }

    public final long rows() {
        return rows;
    }

    public final int columns() {
        return columns;
    }

    /** Returns the whole matrix as an operand. */
    public final Block all() {
        return block(0, 0, Math.toIntExact(rows), columns);
    }

    /** Returns a part of the matrix as an operand. Nothing is copied. */
    public final Block block(long firstRow, int firstColumn, int blockRows, int blockColumns) {
        Objects.checkFromIndexSize(firstRow, blockRows, rows);
        Objects.checkFromIndexSize(firstColumn, blockColumns, columns);
        return new Block(this, firstRow * columns + firstColumn, blockRows, blockColumns, columns, false);
    }

    /** Returns consecutive values as an operand of any shape, so that one buffer can serve several shapes. */
    public final Block packed(long index, int blockRows, int blockColumns) {
        Objects.checkFromIndexSize(index, (long) blockRows * blockColumns, length());
        return new Block(this, index, blockRows, blockColumns, Math.max(1, blockColumns), false);
    }

    @Override
    public final void close() {
        if (lease.close()) {
            allocation.free().run();
            LIVE_BYTES.addAndGet(-bytes);
        }
    }

    final long length() {
        return rows * columns;
    }
}
