package org.shica.internal.arithmetic.blas;

import java.util.Objects;

/** A rectangle inside a native matrix, perhaps transposed: an operand of {@link Blas}. It owns nothing. */
public final class Block {
    private static final double[] ZEROS = new double[1024];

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

    public boolean single() {
        return matrix instanceof FloatMatrix;
    }

    /** Sets every value to 0. */
    public void clear() {
        int run = run(columns);
        long length = (long) run * columns;
        for (int r = 0; r < rows; r += run) {
            for (long done = 0; done < length; done += ZEROS.length) {
                matrix.write(first + (long) r * stride + done, ZEROS, 0, (int) Math.min(ZEROS.length, length - done));
            }
        }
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

    /** Returns the diagonal, as a row. */
    public Block diagonal() {
        return new Block(matrix, first, 1, Math.min(rows, columns), stride + 1, true);
    }

    /** Copies the values into an array, row after row. */
    public void read(double[] into, int offset) {
        read(into, offset, columns);
    }

    /** Copies the values into an array whose rows start {@code step} apart. */
    public void read(double[] into, int offset, int step) {
        int run = run(step);
        for (int r = 0; r < rows; r += run) {
            matrix.read(first + (long) r * stride, into, offset + r * step, Math.multiplyExact(run, columns));
        }
    }

    /** Sets the values from an array, row after row. */
    public void write(double[] from, int offset) {
        write(from, offset, columns);
    }

    /** Sets the values from an array whose rows start {@code step} apart. */
    public void write(double[] from, int offset, int step) {
        int run = run(step);
        for (int r = 0; r < rows; r += run) {
            matrix.write(first + (long) r * stride, from, offset + r * step, Math.multiplyExact(run, columns));
        }
    }

    /** Returns how many rows one copy can take. */
    private int run(int step) {
        requirePlain();
        return stride == columns && step == columns ? rows : 1;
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
