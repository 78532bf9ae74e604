package org.shica.internal.reduction.shared;

import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;

/** Allocates native matrices of one precision, and frees them all when it is closed. */
final class Arena implements AutoCloseable {
    private final boolean single;
    private final Owner owner = new Owner();

    Arena(boolean single) {
        this.single = single;
    }

    boolean single() {
        return single;
    }

    /** Returns another arena of this precision, which the caller closes. */
    Arena sibling() {
        return new Arena(single);
    }

    synchronized NativeArray array(long rows, int columns) {
        return owner.own(single ? new FloatMatrix(rows, columns) : new NativeMatrix(rows, columns));
    }

    /** Returns a matrix of zeros. */
    Block block(int rows, int columns) {
        return array(rows, columns).all();
    }

    Block copyOf(Matrix matrix) {
        Block block = block(matrix.rows(), matrix.columns());
        block.write(matrix.data(), 0);
        return block;
    }

    static Matrix read(Block block) {
        Matrix matrix = new Matrix(block.rows(), block.columns());
        block.read(matrix.data(), 0);
        return matrix;
    }

    @Override
    public synchronized void close() {
        owner.close();
    }
}
