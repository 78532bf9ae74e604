package org.shica.internal.blas;

import java.util.Objects;

/** A rectangle inside a native matrix, perhaps transposed: an operand of {@link Blas}. It owns nothing. */
public final class Block {
    final NativeArray matrix;
    final long first;
    final int stride;
    final boolean transposed;

    private final int rows;
    private final int columns;

    Block(NativeArray matrix, long first, int rows, int columns, int stride, boolean transposed) {
        this.matrix = matrix;
        this.first = first;
        this.rows = rows;
        this.columns = columns;
        this.stride = stride;
        this.transposed = transposed;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public Block transposed() {
        return new Block(matrix, first, columns, rows, stride, !transposed);
    }

    public Block rows(int firstRow, int count) {
        Objects.checkFromIndexSize(firstRow, count, rows);
        return new Block(
                matrix, first + (long) firstRow * (transposed ? 1 : stride), count, columns, stride, transposed);
    }

    public Block columns(int firstColumn, int count) {
        return transposed().rows(firstColumn, count).transposed();
    }

    /** Copies the values into an array, row after row. */
    public void read(double[] into, int offset) {
        requirePlain();
        if (stride == columns) {
            matrix.read(first, into, offset, Math.multiplyExact(rows, columns));
            return;
        }
        for (int r = 0; r < rows; r++) {
            matrix.read(first + (long) r * stride, into, offset + r * columns, columns);
        }
    }

    /** Sets the values from an array, row after row. */
    public void write(double[] from, int offset) {
        requirePlain();
        if (stride == columns) {
            matrix.write(first, from, offset, Math.multiplyExact(rows, columns));
            return;
        }
        for (int r = 0; r < rows; r++) {
            matrix.write(first + (long) r * stride, from, offset + r * columns, columns);
        }
    }

    void requirePlain() {
        if (transposed) {
            throw new IllegalArgumentException("A transposed block can only be a factor");
        }
    }

    @Override
    public String toString() {
        return "a " + rows + " × " + columns + " block";
    }
}
