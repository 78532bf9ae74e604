package org.shica.internal.methods.secondorder;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * Leading eigenpairs of a symmetric operator, from its products with blocks of rows. The basis grows by the residuals
 * of its leading Ritz pairs, which spans the block Lanczos space, and restarts from its best vectors when it is full.
 */
public final class BlockKrylov {
    /** With fewer blocks than this in the whole space, the basis would soon fill it. */
    public static final int MIN_BLOCKS = 12;

    /** Vectors beyond the wanted ones, which widen the gap that convergence depends on. */
    private static final int GUARDS = 2;

    private static final int BASIS_BLOCKS = 6;
    private static final int RESTART_BLOCKS = 3;
    private static final int MAX_PRODUCTS = 400;

    /** The largest residual, relative to its eigenvalue. */
    private static final double TOLERANCE = 1e-11;

    private BlockKrylov() {}

    /** Returns the pairs, or nothing if their residuals stay poor. */
    public static Optional<Eigen> leading(UnaryOperator<Matrix> operator, int order, int count, Workers workers) {
        int block = Math.min(order, count + GUARDS);
        SplittableRandom random = new SplittableRandom(1);
        Matrix basis = independent(Matrix.of(block, order, (r, c) -> random.nextGaussian()));
        basis = independent(basis);
        Matrix image = operator.apply(basis);
        for (int products = 1; products < MAX_PRODUCTS; products++) {
            workers.checkCancelled();
            workers.report("Solving the eigenproblem", products, 0);
            Eigen ritz = Eigen.of(basis.timesTransposed(image));
            Matrix best = ritz.vectors().block(0, 0, Math.min(block, basis.rows()), basis.rows());
            Matrix vectors = best.times(basis);
            Matrix residuals = best.times(image).plus(-1, vectors.scaledRows(ritz.values()));
            if (converged(residuals, ritz.values(), count)) {
                return Optional.of(new Eigen(Arrays.copyOf(ritz.values(), count), vectors.block(0, 0, count, order)));
            }
            if (basis.rows() + block > BASIS_BLOCKS * block) {
                Matrix kept = ritz.vectors().block(0, 0, RESTART_BLOCKS * block, basis.rows());
                basis = kept.times(basis);
                image = kept.times(image);
            }
            Matrix fresh = beyond(basis, beyond(basis, normalised(residuals)));
            if (fresh.rows() == 0) {
                break;
            }
            basis = below(basis, fresh);
            image = below(image, operator.apply(fresh));
        }
        return Optional.empty();
    }

    private static boolean converged(Matrix residuals, double[] values, int count) {
        double[] norms = norms(residuals);
        for (int k = 0; k < count; k++) {
            if (!(norms[k] <= TOLERANCE * values[k])) {
                return false;
            }
        }
        return true;
    }

    /** Returns orthonormal rows for what unit rows add to an orthonormal basis. A second round removes its rounding. */
    private static Matrix beyond(Matrix basis, Matrix rows) {
        return rows.rows() == 0
                ? rows
                : independent(rows.plus(-1, rows.timesTransposed(basis).times(basis)));
    }

    private static Matrix independent(Matrix rows) {
        Eigen gram = Eigen.of(rows.timesTransposed(rows));
        int rank = 0;
        while (rank < rows.rows() && gram.values()[rank] > 1e-12) {
            rank++;
        }
        double[] inverseNorms = Vectors.map(gram.values(), value -> 1 / Math.sqrt(value));
        return gram.vectors()
                .block(0, 0, rank, rows.rows())
                .scaledRows(inverseNorms)
                .times(rows);
    }

    private static Matrix normalised(Matrix rows) {
        return rows.scaledRows(Vectors.map(norms(rows), norm -> norm > 0 ? 1 / norm : 0));
    }

    private static double[] norms(Matrix rows) {
        int width = rows.columns();
        double[] norms = new double[rows.rows()];
        Arrays.setAll(norms, r -> Math.sqrt(Vectors.dot(rows.data(), r * width, rows.data(), r * width, width)));
        return norms;
    }

    private static Matrix below(Matrix upper, Matrix lower) {
        Matrix joined = new Matrix(upper.rows() + lower.rows(), upper.columns());
        joined.setBlock(0, 0, upper);
        joined.setBlock(upper.rows(), 0, lower);
        return joined;
    }
}
