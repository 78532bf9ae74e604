package org.shica.internal.reduction;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;

/** The principal axes of a view with fewer channels than samples, from the covariance of its channels. */
final class ChannelSpectrum implements Spectrum {
    /** SRM finds a view's noise as a difference, which below this share of the variance has too few digits left. */
    private static final double MIN_SINGLE_NOISE = 1e-3;

    private final ChannelScaling scaling;
    private final int[] kept;
    private final Matrix covariance;
    private final int wanted;

    /** The eigenpairs of the correlation matrix, if every channel is wanted and they have full rank. */
    private final @Nullable Eigen whole;

    private @Nullable Eigen principal;

    ChannelSpectrum(ChannelScaling scaling, Matrix rawCovariance, int wanted) {
        this.scaling = scaling;
        kept = scaling.kept();
        double[] scale = scaling.scale();
        covariance = Matrix.of(
                kept.length,
                kept.length,
                (r, c) -> rawCovariance.get(kept[r], kept[c]) * scale[kept[r]] * scale[kept[c]]);
        this.wanted = Math.min(wanted, kept.length);
        whole = kept.length > 0 && kept.length <= wanted ? fullCorrelation() : null;
    }

    @Override
    public ChannelScaling scaling() {
        return scaling;
    }

    @Override
    public int rank() {
        return whole != null || kept.length == 0 ? kept.length : principal().values().length;
    }

    @Override
    public ViewReduction leading(int components) {
        if (whole != null && (components == kept.length || principal().values().length < components)) {
            return ofCorrelation(whole, components);
        }
        return ViewReduction.onAxes(
                scaling,
                scaling.spread(principal().vectors().block(0, 0, components, kept.length)),
                Arrays.copyOf(principal().values(), components),
                null);
    }

    @Override
    public ViewReduction alignedWith(Matrix response, ViewSource source, Workers workers) {
        return nearest(scaling.overTime(source, response.transposed(), workers));
    }

    /** Returns the reduction to the orthonormal rows that are nearest to these, p × channels. */
    ViewReduction nearest(Matrix rows) {
        Matrix axes = Eigen.orthonormalRows(rows);
        Matrix ofKept = axes.transposed().selectRows(kept).transposed();
        Matrix whitening = Eigen.inverseRoot(ofKept.congruent(covariance));
        return ViewReduction.of(scaling, axes, whitening, whitening.inverse(), null);
    }

    /** Returns whether single precision resolves both the leading axes and the variance that they leave. */
    boolean suitsSingle(int components) {
        double[] values = principal().values();
        double left = 1 - Vectors.sum(Arrays.copyOf(values, components)) / scaling.totalVariance();
        return values.length >= components
                && values[components - 1] > SamplePca.MIN_SHARE * values[0]
                && left > MIN_SINGLE_NOISE;
    }

    @Override
    public SampleGram sampleGram(ViewSource source) {
        int channels = scaling.scale().length;
        long samples = scaling.info().samples();
        Memory.require(24 * samples * channels, 0, "SRM of " + scaling.info().name(), "use option 'reduce=pca'");
        Matrix view = new Matrix(channels, Math.toIntExact(samples));
        try (ViewReader reader = source.open()) {
            scaling.statistics()
                    .centring()
                    .apply(reader)
                    .read(0, channels, 0, view.columns(), view.data(), 0, view.columns());
        }
        Matrix transposed = view.scaledRows(scaling.scale()).transposed();
        return columns -> transposed.timesTransposed(columns.transposed().times(transposed));
    }

    /** With nothing to discard, any whitening serves, and this one does not depend on each channel's units. */
    private @Nullable Eigen fullCorrelation() {
        double[] unit = inverseDeviations();
        Eigen eigen = aboveRounding(Eigen.of(covariance.scaledRows(unit).scaledColumns(unit)), unit);
        return eigen.values().length == kept.length ? eigen : null;
    }

    private ViewReduction ofCorrelation(Eigen eigen, int components) {
        double[] unit = inverseDeviations();
        double[] deviations = Vectors.map(eigen.values(), Math::sqrt);
        if (components < kept.length) {
            throw ChannelScaling.drowned(scaling.info(), principal().values().length, components);
        }
        Matrix whitening = eigen.vectors().scaledColumns(unit).scaledRows(Vectors.map(deviations, d -> 1 / d));
        Matrix dewhitening =
                eigen.vectors().scaledColumns(Vectors.map(unit, u -> 1 / u)).scaledRows(deviations);
        return ViewReduction.of(
                scaling, scaling.spread(Matrix.identity(components)), whitening, dewhitening.transposed(), null);
    }

    private Eigen principal() {
        if (principal == null) {
            double[] ones = new double[kept.length];
            Arrays.fill(ones, 1);
            principal = aboveRounding(Eigen.leading(covariance, wanted), ones);
        }
        return principal;
    }

    private double[] inverseDeviations() {
        return Vectors.map(covariance.diagonal(), variance -> 1 / Math.sqrt(variance));
    }

    /** Keeps the pairs that stand above the rounding along them, for channels further scaled by these factors. */
    private Eigen aboveRounding(Eigen eigen, double[] factors) {
        double[] values = eigen.values();
        double edge =
                Spectrum.noiseEdge(kept.length, (double) scaling.statistics().observed());
        int[] real = new int[values.length];
        int count = 0;
        for (int k = 0; k < values.length && count < scaling.degreesOfFreedom(); k++) {
            double rounding = 0;
            for (int c = 0; c < kept.length; c++) {
                double weight = eigen.vectors().get(k, c) * factors[c];
                rounding += weight * weight * scaling.rounding()[kept[c]];
            }
            if (values[k] > Math.max(edge * rounding, RESOLUTION * kept.length * values[0])) {
                real[count++] = k;
            }
        }
        double[] realValues = new double[count];
        Arrays.setAll(realValues, k -> values[real[k]]);
        return new Eigen(realValues, eigen.vectors().selectRows(Arrays.copyOf(real, count)));
    }
}
