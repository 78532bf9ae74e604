package org.shica.internal.arithmetic.linalg;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import org.shica.NumericalException;
import org.shica.internal.arithmetic.blas.Lapack;

/**
 * Leading eigenpairs of a symmetric problem.
 *
 * @param values largest first
 * @param vectors one row for each value
 */
public record Eigen(double[] values, Matrix vectors) implements Serializable {
    public static Eigen of(Matrix symmetric) {
        return leading(symmetric, symmetric.rows());
    }

    public static Eigen leading(Matrix symmetric, int count) {
        if (!Double.isFinite(Vectors.maxAbs(symmetric.data()))) {
            throw new NumericalException("A covariance holds NaN or infinity. Check the data for extreme values.");
        }
        return of(Lapack.symmetric(symmetric.data(), symmetric.rows(), count));
    }

    /** Solves C u = λ D u, where D is made of the diagonal blocks of C. */
    public static Eigen generalised(Matrix c, int block, int count) {
        return of(Lapack.sygvd(c.data(), c.rows(), block, count));
    }

    /** Returns the inverse square root of a covariance. Eigenvalues lost in rounding are raised to its level. */
    public static Matrix inverseRoot(Matrix covariance) {
        Eigen eigen = of(covariance);
        double floor = Math.max(1e-15 * eigen.values[0], Double.MIN_NORMAL);
        return eigen.map(value -> 1 / Math.sqrt(Math.max(value, floor)));
    }

    /** Returns the inverse of a covariance on the directions that stand above rounding, and 0 on the others. */
    public static Matrix pseudoInverse(Matrix covariance) {
        Eigen eigen = of(covariance);
        double floor = Math.max(1e-12 * eigen.values[0], Double.MIN_NORMAL);
        return eigen.map(value -> value > floor ? 1 / value : 0);
    }

    /** Returns the matrix with orthonormal rows that is nearest to one with no more rows than columns. */
    public static Matrix orthonormalRows(Matrix matrix) {
        return inverseRoot(matrix.timesTransposed(matrix)).times(matrix);
    }

    /** Returns the symmetric matrix with these vectors and a function of these values. */
    public Matrix map(DoubleUnaryOperator function) {
        return vectors.transposed().times(vectors.scaledRows(Vectors.map(values, function)));
    }

    private static Eigen of(Lapack.Pairs pairs) {
        int count = pairs.values().length;
        return new Eigen(pairs.values(), new Matrix(count, pairs.vectors().length / count, pairs.vectors()));
    }
}
