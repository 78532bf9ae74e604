package org.shica.internal.arithmetic.blas;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.bytedeco.javacpp.Pointer;
import org.shica.ResourceException;

/**
 * A row-major matrix in native memory, in either precision, filled with zeros at first. It has one owner, who closes
 * it.
 *
 * <p>The memory comes straight from calloc, so it is not subject to JavaCPP's process-wide limit or to the collector.
 */
public abstract sealed class NativeArray implements DoubleStore permits NativeMatrix, FloatMatrix {
    private static final int ALIGNMENT = 64;
    private static final AtomicLong LIVE_BYTES = new AtomicLong();

    final long address;
    final Lease lease = new Lease("The values of this matrix");

    private final long rows;
    private final int columns;
    private final long bytes;
    private final Pointer allocation;

    NativeArray(long rows, int columns, int bytesPerValue, boolean zeros) {
        NativeLibrary.require();
        if (rows < 1 || columns < 1) {
            throw new IllegalArgumentException("A matrix cannot be " + rows + " × " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        bytes = Math.multiplyExact(Math.multiplyExact(rows, (long) columns), (long) bytesPerValue);
        Pointer memory = zeros ? Pointer.calloc(bytes + ALIGNMENT, 1) : Pointer.malloc(bytes + ALIGNMENT);
        if (memory == null || memory.isNull()) {
            throw new ResourceException(
                    "The system refused " + (bytes >> 20) + " MB of memory. Free some, or lower option 'max-memory'.",
                    null);
        }
        allocation = memory;
        address = (memory.address() + ALIGNMENT - 1) & -ALIGNMENT;
        LIVE_BYTES.addAndGet(bytes);
    }

    /** Returns a matrix without the zeros, for a caller that writes each value before it reads it. */
    public static NativeArray unfilled(long rows, int columns, boolean single) {
        return single ? new FloatMatrix(rows, columns, false) : new NativeMatrix(rows, columns, false);
    }

    /** Returns the bytes of all matrices that are open in this JVM. */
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
            Pointer.free(allocation);
            LIVE_BYTES.addAndGet(-bytes);
        }
    }

    /** Checks that a block at the left edge lies inside the matrix. */
    final void requireBlock(long firstRow, int blockRows, int blockColumns) {
        Objects.checkFromIndexSize(firstRow, blockRows, rows);
        Objects.checkFromIndexSize(0, blockColumns, columns);
    }

    final long length() {
        return rows * columns;
    }
}
