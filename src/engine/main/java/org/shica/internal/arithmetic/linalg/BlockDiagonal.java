package org.shica.internal.arithmetic.linalg;

import java.io.Serializable;
import java.util.Arrays;

/** One matrix for each view, acting on all views' rows or columns at once. */
public record BlockDiagonal(Matrix[] blocks) implements Serializable {
    /** Returns this × matrix. */
    public Matrix times(Matrix matrix) {
        int rows = 0;
        for (Matrix block : blocks) {
            rows += block.rows();
        }
        Matrix product = new Matrix(rows, matrix.columns());
        int from = 0;
        int to = 0;
        for (Matrix block : blocks) {
            product.setBlock(to, 0, block.times(matrix.block(from, 0, block.columns(), matrix.columns())));
            from += block.columns();
            to += block.rows();
        }
        return product;
    }

    /** Returns matrix × this. */
    public Matrix after(Matrix matrix) {
        return transposed().times(matrix.transposed()).transposed();
    }

    /** Returns this × symmetric × thisᵀ. */
    public Matrix congruent(Matrix symmetric) {
        return times(times(symmetric).transposed());
    }

    public BlockDiagonal transposed() {
        Matrix[] flipped = new Matrix[blocks.length];
        Arrays.setAll(flipped, i -> blocks[i].transposed());
        return new BlockDiagonal(flipped);
    }
}
