package org.shica.internal.reduction;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Leading Ritz pairs (θ, v) of a Gram matrix G that is known by its products, from a block Krylov space (Musco and
 * Musco 2015).
 *
 * @param images G v, one row for each pair
 */
record KrylovAxes(Eigen pairs, Matrix images) {
    /** The estimated share of their variance that all pairs together may miss, and that any one may. */
    private static final double TOTAL_TOLERANCE = 5e-4;

    private static final double PAIR_TOLERANCE = 2e-2;

    /** Before this, a small residual may only mean that the start has barely touched a leading direction. */
    private static final int MIN_PRODUCTS = 3;

    private static final int MIN_SPARE_VECTORS = 8;
    private static final int LANES = 16;

    /** Returns how many vectors each product takes. */
    static int blockSize(int wanted) {
        return (wanted + MIN_SPARE_VECTORS + LANES - 1) / LANES * LANES;
    }

    /** Takes exact pairs. */
    static KrylovAxes exact(Eigen pairs) {
        return new KrylovAxes(pairs, pairs.vectors().scaledRows(pairs.values()));
    }

    /**
     * Returns nothing once the residuals fall too slowly to be small enough after the last product allowed.
     *
     * @param gram takes and returns order × {@link #blockSize}
     */
    static Optional<KrylovAxes> of(UnaryOperator<Matrix> gram, int order, int wanted, int maxProducts) {
        int size = blockSize(wanted);
        // The axes belong to the data, so they do not follow the fit's seed.
        SplittableRandom random = new SplittableRandom(0);
        Matrix block = Eigen.orthonormalRows(Matrix.of(size, order, (r, c) -> random.nextGaussian()));
        Matrix basis = new Matrix(0, order);
        Matrix images = basis;
        int last = Math.min(maxProducts, order / size);
        double previous = Double.POSITIVE_INFINITY;
        for (int product = 1; product <= last && last >= MIN_PRODUCTS; product++) {
            Matrix image = gram.apply(block.transposed()).transposed();
            basis = Matrix.stacked(basis, block);
            images = Matrix.stacked(images, image);
            if (product >= MIN_PRODUCTS) {
                Matrix projected = basis.timesTransposed(images);
                Eigen small =
                        Eigen.leading(projected.plus(1, projected.transposed()).scaled(0.5), size);
                Matrix weights = small.vectors().block(0, 0, wanted, basis.rows());
                double[] values = Arrays.copyOf(small.values(), wanted);
                KrylovAxes axes = new KrylovAxes(new Eigen(values, weights.times(basis)), weights.times(images));
                double error = axes.error(small.values()[size - 1]);
                if (error <= 1) {
                    return Optional.of(axes);
                }
                if (!(error * Math.pow(error / previous, last - product) <= 1)) {
                    break;
                }
                previous = error;
            }
            block = orthonormalTo(basis, orthonormalTo(basis, image));
        }
        return Optional.empty();
    }

    /**
     * Returns the estimated error as a multiple of the tolerances. A value is short by about r²/gap for a
     * residual r, and by about r where there is no gap.
     *
     * @param beyond the block's last value, which stands for the spectrum that the space has yet to resolve
     */
    private double error(double beyond) {
        double[] values = pairs.values();
        Matrix residuals = images.plus(-1, pairs.vectors().scaledRows(values));
        double missed = 0;
        double worst = 0;
        for (int k = 0; k < values.length; k++) {
            double[] residual = residuals.row(k);
            double square = Vectors.dot(residual, residual);
            double shortfall = square / (values[k] - beyond + Math.sqrt(square));
            worst = Math.max(worst, shortfall / Math.abs(values[k]));
            missed += shortfall;
        }
        return Math.max(worst / PAIR_TOLERANCE, missed / Vectors.sum(values) / TOTAL_TOLERANCE);
    }

    /** Rounding undoes some of this when the rows are nearly dependent, so it is done twice. */
    private static Matrix orthonormalTo(Matrix basis, Matrix rows) {
        return Eigen.orthonormalRows(rows.plus(-1, rows.timesTransposed(basis).times(basis)));
    }
}
