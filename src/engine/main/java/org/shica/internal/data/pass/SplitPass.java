package org.shica.internal.data.pass;

import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * An E-step that survives rounding to single precision.
 *
 * <p>Next to a precise view, the loss and its gradient are small differences of terms up to 10⁶ times larger. Those
 * terms all come from the posterior mean's Gaussian part, T/(1 + Q), which is linear in the samples. So that part is
 * taken from the covariance in double precision, and the pass sums only what remains.
 */
public final class SplitPass implements AutoCloseable {
    private final NativeMatrix covariance;

    /** Takes C, mp × mp, of samples without gaps. */
    public SplitPass(Matrix covariance) {
        this.covariance = NativeMatrix.copyOf(covariance.data(), covariance.rows(), covariance.columns());
    }

    /** Returns what the pass would give for this response without rounding, to about 1e-7 of the remainder. */
    public PassMeans run(DataPass pass, Matrix operator, PosteriorResponse response) {
        return response.whole(operator, pass.run(operator, response.remainder()), timesCovariance(operator));
    }

    @Override
    public void close() {
        covariance.close();
    }

    private Matrix timesCovariance(Matrix operator) {
        int rows = operator.rows();
        int depth = operator.columns();
        try (NativeMatrix left = NativeMatrix.copyOf(operator.data(), rows, depth);
                NativeMatrix product = new NativeMatrix(rows, depth)) {
            Blas.multiply(left.all(), covariance.all(), product.all());
            Matrix result = new Matrix(rows, depth);
            product.all().read(result.data(), 0);
            return result;
        }
    }
}
