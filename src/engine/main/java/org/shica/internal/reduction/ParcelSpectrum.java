package org.shica.internal.reduction;

import java.util.Optional;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.Lapack;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Reduces a view of the size of parcelled fMRI, a few hundred channels by a few thousand samples, from one read. Single
 * precision finds the axes, and double precision the rows on them and their whitening.
 */
final class ParcelSpectrum {
    private static final int MAX_VALUES = 1 << 21;
    private static final int MAX_CHANNELS = 511;
    private static final double MIN_FLOPS = 1e8;

    /** Values read at once. The whole view on the heap would keep the collector busy. */
    private static final int BLOCK = 1 << 17;

    private ParcelSpectrum() {}

    static boolean pays(ViewInfo info, int wanted) {
        double values = (double) info.channels() * info.samples();
        return info.channels() <= MAX_CHANNELS
                && wanted <= info.channels() / 4
                && values <= MAX_VALUES
                && values * info.channels() >= MIN_FLOPS;
    }

    /** Returns nothing if single precision cannot resolve all the directions that are wanted. */
    static Optional<Spectrum> of(WideView view, int wanted) {
        try (NativeArray exact = NativeArray.unfilled(view.channels(), view.samples(), false);
                NativeArray rounded = NativeArray.unfilled(view.channels(), view.samples(), true)) {
            int height = Math.max(1, BLOCK / view.samples());
            double[] block = new double[height * view.samples()];
            for (int first = 0; first < view.channels(); first += height) {
                int count = Math.min(height, view.channels() - first);
                view.read(first, count, block);
                exact.all().rows(first, count).write(block, 0);
                rounded.all().rows(first, count).write(block, 0);
            }
            ChannelScaling scaling = view.scaling();
            if (!LargeSpectrum.fitsFloats(scaling)) {
                return Optional.empty();
            }
            // A dropped channel's weights are 0 only to rounding.
            double[] kept = Vectors.map(scaling.scale(), Math::signum);
            return principal(rounded, wanted)
                    .filter(pairs -> LargeSpectrum.resolves(scaling, pairs))
                    .map(pairs -> Eigen.orthonormalRows(pairs.vectors().scaledColumns(kept)))
                    .map(axes -> decorrelated(scaling, axes, project(axes, exact)));
        }
    }

    private static Optional<Eigen> principal(NativeArray values, int wanted) {
        int order = (int) values.rows();
        try (FloatMatrix sum = new FloatMatrix(order, order)) {
            Blas.syrk(1, values.all(), 0, sum.all());
            return Lapack.symmetric(sum, wanted)
                    .map(pairs -> new Eigen(pairs.values(), new Matrix(wanted, order, pairs.vectors())));
        }
    }

    private static Matrix project(Matrix axes, NativeArray values) {
        Matrix rows = new Matrix(axes.rows(), values.columns());
        try (NativeMatrix left = NativeMatrix.copyOf(axes.data(), axes.rows(), axes.columns());
                NativeMatrix product = new NativeMatrix(rows.rows(), rows.columns())) {
            Blas.multiply(left.all(), values.all(), product.all());
            product.all().read(rows.data(), 0);
        }
        return rows;
    }

    private static Spectrum decorrelated(ChannelScaling scaling, Matrix axes, Matrix rows) {
        Eigen turn = Eigen.of(rows.timesTransposed(rows));
        Matrix directions = turn.vectors()
                .scaledRows(Vectors.map(turn.values(), value -> 1 / Math.sqrt(value)))
                .times(rows);
        return new WideSpectrum(
                scaling,
                axes.rows(),
                new Eigen(turn.values(), directions),
                turn.vectors().times(axes),
                null);
    }
}
