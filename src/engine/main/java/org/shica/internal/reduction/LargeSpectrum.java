package org.shica.internal.reduction;

import java.util.Optional;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.TallMatrix;

/** Finds the leading axes of a large wide view in single precision, and where it can without the Gram matrix. */
final class LargeSpectrum {
    /** A Gram matrix of fewer operations takes a few hundredths of a second in double precision. */
    private static final double MIN_FLOPS = 4e9;

    /** Single precision leaves a direction with this share of the largest variance about five digits. */
    static final double MIN_SHARE = 1e-5;

    /** Between these mean variances, no product underflows or overflows a float. */
    private static final double MIN_VARIANCE = 1e-27;

    private static final double MAX_VARIANCE = 1e24;

    private LargeSpectrum() {}

    static boolean pays(ViewInfo info, int wanted) {
        return (double) info.channels() * info.samples() * info.samples() >= MIN_FLOPS && wanted <= info.samples() / 4;
    }

    /** Returns nothing if single precision cannot resolve all the directions that are wanted. */
    static Optional<Spectrum> of(WideView view, int wanted, WideSpectrum.Keep keep, Workers workers) {
        int samples = view.samples();
        try (TallMatrix rows = new TallMatrix(view.channels(), samples, true, view, workers)) {
            ChannelScaling scaling = view.scaling();
            if (!fitsFloats(scaling)) {
                return Optional.empty();
            }
            // The Gram matrix costs as much as samples / (4 × block) products, and its eigenproblem some more.
            int affordable = samples / (3 * KrylovAxes.blockSize(wanted));
            if (keep == WideSpectrum.Keep.GRAM) {
                Matrix gram = rows.gram();
                Eigen pairs = KrylovAxes.of(gram::times, samples, wanted, affordable)
                        .map(KrylovAxes::pairs)
                        .orElseGet(() -> Eigen.leading(gram, wanted));
                return resolves(scaling, pairs)
                        ? Optional.of(new WideSpectrum(scaling, wanted, pairs, null, gram))
                        : Optional.empty();
            }
            KrylovAxes found = KrylovAxes.of(rows::gramTimes, samples, wanted, affordable)
                    .orElseGet(() -> KrylovAxes.exact(Eigen.leading(rows.gram(), wanted)));
            return resolves(scaling, found.pairs()) ? Optional.of(withAxes(scaling, found, rows)) : Optional.empty();
        }
    }

    static boolean fitsFloats(ChannelScaling scaling) {
        double variance = scaling.meanVariance();
        return variance > MIN_VARIANCE && variance < MAX_VARIANCE;
    }

    /** Takes the leading pairs of the Gram matrix of either the samples or the channels. */
    static boolean resolves(ChannelScaling scaling, Eigen pairs) {
        double[] values = pairs.values();
        return values[values.length - 1] > MIN_SHARE * values[0] && WideSpectrum.rank(scaling, values) == values.length;
    }

    /**
     * However far the pairs are from exact, the axes X v/√θ are orthonormal and the view's coordinates on them are
     * G v/√θ. Both are turned so that the coordinates are uncorrelated.
     */
    private static Spectrum withAxes(ChannelScaling scaling, KrylovAxes found, TallMatrix rows) {
        double[] inverseNorms = Vectors.map(found.pairs().values(), value -> 1 / Math.sqrt(value));
        Matrix coordinates = found.images().scaledRows(inverseNorms);
        Eigen turn = Eigen.of(coordinates.timesTransposed(coordinates));
        Matrix weights = turn.vectors().times(found.pairs().vectors().scaledRows(inverseNorms));
        Matrix directions =
                turn.vectors().times(coordinates).scaledRows(Vectors.map(turn.values(), value -> 1 / Math.sqrt(value)));
        Matrix axes = rows.times(weights.transposed()).transposed();
        return new WideSpectrum(scaling, axes.rows(), new Eigen(turn.values(), directions), axes, null);
    }
}
