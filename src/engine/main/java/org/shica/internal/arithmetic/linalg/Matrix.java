package org.shica.internal.arithmetic.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.internal.arithmetic.blas.Block;

/** A row-major matrix. Methods return new matrices, apart from those named set or add. */
public final class Matrix implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int rows;
    private final int columns;
    private final double[] data;

    /** Gives the entry at a row and a column. */
    public interface Entries {
        double at(int row, int column);
    }

    /** Creates a matrix of zeros. */
    public Matrix(int rows, int columns) {
        this(rows, columns, new double[length(rows, columns)]);
    }

    /** Wraps an array, row after row, without copying it. */
    public Matrix(int rows, int columns, double[] data) {
        if (data.length != (long) rows * columns) {
            throw new IllegalArgumentException(data.length + " values are not " + rows + " × " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    public static Matrix of(double[]... rows) {
        Matrix matrix = new Matrix(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int r = 0; r < rows.length; r++) {
            if (rows[r].length != matrix.columns) {
                throw new InvalidInputException("Row " + r + " of a matrix has " + rows[r].length
                        + " values, but row 0 has " + matrix.columns + ". Give rows of one length.");
            }
            System.arraycopy(rows[r], 0, matrix.data, r * matrix.columns, matrix.columns);
        }
        return matrix;
    }

    public static Matrix of(int rows, int columns, Entries entries) {
        Matrix matrix = new Matrix(rows, columns);
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                matrix.data[r * columns + c] = entries.at(r, c);
            }
        }
        return matrix;
    }

    /** Copies a native block. */
    public static Matrix of(Block block) {
        Matrix matrix = new Matrix(block.rows(), block.columns());
        block.read(matrix.data, 0);
        return matrix;
    }

    public static Matrix identity(int order) {
        Matrix matrix = new Matrix(order, order);
        for (int k = 0; k < order; k++) {
            matrix.data[k * order + k] = 1;
        }
        return matrix;
    }

    /** Joins matrices of one height, left to right. */
    public static Matrix sideBySide(Matrix... parts) {
        int width = 0;
        for (Matrix part : parts) {
            width += part.columns;
        }
        Matrix joined = new Matrix(parts[0].rows, width);
        int column = 0;
        for (Matrix part : parts) {
            joined.setBlock(0, column, part);
            column += part.columns;
        }
        return joined;
    }

    /** Joins matrices of one width, top to bottom. */
    public static Matrix stacked(Matrix... parts) {
        Matrix joined = new Matrix(Arrays.stream(parts).mapToInt(Matrix::rows).sum(), parts[0].columns);
        for (int k = 0, row = 0; k < parts.length; row += parts[k++].rows) {
            joined.setBlock(row, 0, parts[k]);
        }
        return joined;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** Returns the backing array, row after row. */
    public double[] data() {
        return data;
    }

    public double get(int row, int column) {
        return data[row * columns + column];
    }

    public void set(int row, int column, double value) {
        data[row * columns + column] = value;
    }

    public void add(int row, int column, double value) {
        data[row * columns + column] += value;
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
    }

    public double[] column(int column) {
        double[] values = new double[rows];
        for (int r = 0; r < rows; r++) {
            values[r] = get(r, column);
        }
        return values;
    }

    public double[] diagonal() {
        double[] values = new double[Math.min(rows, columns)];
        for (int k = 0; k < values.length; k++) {
            values[k] = get(k, k);
        }
        return values;
    }

    public double[][] toArrays() {
        double[][] arrays = new double[rows][];
        Arrays.setAll(arrays, this::row);
        return arrays;
    }

    public Matrix copy() {
        return new Matrix(rows, columns, data.clone());
    }

    public Matrix block(int firstRow, int firstColumn, int blockRows, int blockColumns) {
        Objects.checkFromIndexSize(firstColumn, blockColumns, columns);
        Matrix block = new Matrix(blockRows, blockColumns);
        for (int r = 0; r < blockRows; r++) {
            System.arraycopy(data, (firstRow + r) * columns + firstColumn, block.data, r * blockColumns, blockColumns);
        }
        return block;
    }

    public void setBlock(int firstRow, int firstColumn, Matrix block) {
        Objects.checkFromIndexSize(firstColumn, block.columns, columns);
        for (int r = 0; r < block.rows; r++) {
            System.arraycopy(
                    block.data, r * block.columns, data, (firstRow + r) * columns + firstColumn, block.columns);
        }
    }

    /** Returns the given rows, in that order. */
    public Matrix selectRows(int... which) {
        Matrix selected = new Matrix(which.length, columns);
        for (int r = 0; r < which.length; r++) {
            System.arraycopy(data, which[r] * columns, selected.data, r * columns, columns);
        }
        return selected;
    }

    public Matrix transposed() {
        Matrix flipped = new Matrix(columns, rows);
        // Each sweep is along the short side, so that its cache lines serve the next one too.
        if (rows > columns) {
            for (int r = 0; r < rows; r++) {
                for (int c = 0; c < columns; c++) {
                    flipped.data[c * rows + r] = data[r * columns + c];
                }
            }
        } else {
            for (int c = 0; c < columns; c++) {
                for (int r = 0; r < rows; r++) {
                    flipped.data[c * rows + r] = data[r * columns + c];
                }
            }
        }
        return flipped;
    }

    /** Returns a copy in which each row has a mean of 0. */
    public Matrix centredRows() {
        Matrix centred = copy();
        for (int r = 0; r < rows; r++) {
            Vectors.shift(centred.data, r * columns, (r + 1) * columns, -Vectors.sum(row(r)) / columns);
        }
        return centred;
    }

    /** Returns this + factor × other. */
    public Matrix plus(double factor, Matrix other) {
        if (other.rows != rows || other.columns != columns) {
            throw new IllegalArgumentException(this + " and " + other + " cannot be added");
        }
        Matrix sum = copy();
        Vectors.addScaled(sum.data, factor, other.data);
        return sum;
    }

    public Matrix scaled(double factor) {
        return new Matrix(rows, columns, Vectors.scaled(data, factor));
    }

    /** Returns diag(factors) × this. */
    public Matrix scaledRows(double[] factors) {
        Matrix scaled = new Matrix(rows, columns);
        for (int r = 0; r < rows; r++) {
            for (int k = r * columns; k < (r + 1) * columns; k++) {
                scaled.data[k] = data[k] * factors[r];
            }
        }
        return scaled;
    }

    /** Returns this × diag(factors). */
    public Matrix scaledColumns(double[] factors) {
        Matrix scaled = new Matrix(rows, columns);
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                scaled.data[r * columns + c] = data[r * columns + c] * factors[c];
            }
        }
        return scaled;
    }

    /** Returns this × other. */
    public Matrix times(Matrix other) {
        return Products.multiply(this, false, other, false);
    }

    /** Returns this × otherᵀ. */
    public Matrix timesTransposed(Matrix other) {
        return Products.multiply(this, false, other, true);
    }

    /** Returns thisᵀ × other. */
    public Matrix transposedTimes(Matrix other) {
        return Products.multiply(this, true, other, false);
    }

    /** Returns this × symmetric × thisᵀ: a covariance, seen through this operator. */
    public Matrix congruent(Matrix symmetric) {
        return timesTransposed(symmetric).timesTransposed(this);
    }

    /** Returns the inverse, or throws a {@link org.shica.NumericalException} if there is none. */
    public Matrix inverse() {
        return Elimination.inverse(this);
    }

    /** Returns log |det|, which is −∞ for a singular matrix. */
    public double logAbsDeterminant() {
        return Elimination.logAbsDeterminant(this);
    }

    @Override
    public String toString() {
        return "a " + rows + " × " + columns + " matrix";
    }

    private static int length(int rows, int columns) {
        if ((long) rows * columns > Integer.MAX_VALUE - 8) {
            throw new ResourceException(
                    "A matrix of " + rows + " × " + columns + " is too large for one array. Use fewer components,"
                            + " channels or subjects.",
                    null);
        }
        return rows * columns;
    }
}
