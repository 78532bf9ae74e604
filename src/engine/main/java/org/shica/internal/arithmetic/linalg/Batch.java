package org.shica.internal.arithmetic.linalg;

import java.util.Arrays;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.NativeMatrix;

/** Products of one p × p matrix for each view with another. All of them share one native buffer. */
public final class Batch {
    /** Up to this order, a native call costs more than it saves. */
    private static final int MAX_IN_JAVA = 8;

    private Batch() {}

    /** Returns left[i] × right[i] for each i. */
    public static Matrix[] times(Matrix[] left, Matrix[] right) {
        return multiply(left, right, false);
    }

    /** Returns left[i] × right[i]ᵀ for each i. */
    public static Matrix[] timesTransposed(Matrix[] left, Matrix[] right) {
        return multiply(left, right, true);
    }

    /** Returns operators[i] × symmetric[i] × operators[i]ᵀ for each i. */
    public static Matrix[] congruent(Matrix[] operators, Matrix[] symmetric) {
        return timesTransposed(times(operators, symmetric), operators);
    }

    private static Matrix[] multiply(Matrix[] left, Matrix[] right, boolean transposed) {
        int p = left[0].rows();
        Matrix[] products = new Matrix[left.length];
        if (p <= MAX_IN_JAVA) {
            Arrays.setAll(products, i -> transposed ? left[i].timesTransposed(right[i]) : left[i].times(right[i]));
            return products;
        }
        try (NativeMatrix buffer = new NativeMatrix(3L * p, p)) {
            Block first = buffer.block(0, 0, p, p);
            Block second = buffer.block(p, 0, p, p);
            Block product = buffer.block(2L * p, 0, p, p);
            for (int i = 0; i < products.length; i++) {
                first.write(left[i].data(), 0);
                second.write(right[i].data(), 0);
                Blas.multiply(first, transposed ? second.transposed() : second, product);
                products[i] = new Matrix(p, p);
                product.read(products[i].data(), 0);
            }
        }
        return products;
    }
}
