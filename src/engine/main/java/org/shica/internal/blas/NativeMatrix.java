package org.shica.internal.blas;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;
import org.shica.ResourceException;

/**
 * A row-major matrix in native memory, filled with zeros at first. It has one owner, who closes it.
 *
 * <p>The memory comes straight from calloc, so it is not subject to JavaCPP's process-wide limit or to the collector.
 */
public final class NativeMatrix implements DoubleStore {
    private static final int ALIGNMENT = 64;
    private static final AtomicLong LIVE_BYTES = new AtomicLong();

    private final long rows;
    private final int columns;
    private final Pointer allocation;
    private final long address;
    private final DoublePointer start;
    private final Windows windows;
    private final Lease lease = new Lease("The values of this matrix");

    private static final class Address extends DoublePointer {
        Address(long at, long length) {
            address = at;
            limit = length;
            capacity = length;
        }
    }

    public NativeMatrix(long rows, int columns) {
        NativeLibrary.require();
        if (rows < 1 || columns < 1) {
            throw new IllegalArgumentException("A matrix cannot be " + rows + " × " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        long bytes = Math.multiplyExact(Math.multiplyExact(rows, (long) columns), (long) Double.BYTES);
        Pointer memory = Pointer.calloc(bytes + ALIGNMENT, 1);
        if (memory == null || memory.isNull()) {
            throw new ResourceException(
                    "The system refused " + (bytes >> 20) + " MB of memory. Free some, or lower --max-memory.", null);
        }
        allocation = memory;
        address = (memory.address() + ALIGNMENT - 1) & -ALIGNMENT;
        start = new Address(address, length());
        windows =
                new Windows(length(), (first, count) -> new Address(address + first * Double.BYTES, count).asBuffer());
        LIVE_BYTES.addAndGet(bytes);
    }

    /** Copies the first rows × columns values of an array. */
    public static NativeMatrix copyOf(double[] values, int rows, int columns) {
        int length = Math.multiplyExact(rows, columns);
        Objects.checkFromIndexSize(0, length, values.length);
        NativeMatrix matrix = new NativeMatrix(rows, columns);
        matrix.write(0, values, 0, length);
        return matrix;
    }

    /** Returns the bytes of all matrices that are open in this JVM. */
    public static long liveBytes() {
        return LIVE_BYTES.get();
    }

    public long rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    @Override
    public void read(long index, double[] into, int offset, int length) {
        copy(index, into, offset, length, true);
    }

    @Override
    public void write(long index, double[] from, int offset, int length) {
        copy(index, from, offset, length, false);
    }

    @Override
    public void close() {
        if (lease.close()) {
            Pointer.free(allocation);
            LIVE_BYTES.addAndGet(-length() * Double.BYTES);
        }
    }

    /** Checks that a block at the left edge lies inside the matrix. */
    void requireBlock(long firstRow, int blockRows, int blockColumns) {
        Objects.checkFromIndexSize(firstRow, blockRows, rows);
        Objects.checkFromIndexSize(0, blockColumns, columns);
    }

    /** Returns a pointer to a row, and keeps the matrix open until {@link #release}. */
    DoublePointer acquire(long row) {
        lease.acquire();
        return row == 0 ? start : new Address(address + row * columns * Double.BYTES, length() - row * columns);
    }

    void release() {
        lease.release();
    }

    private long length() {
        return rows * columns;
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
