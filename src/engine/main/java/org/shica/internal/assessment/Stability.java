package org.shica.internal.assessment;

import java.util.SplittableRandom;
import org.shica.internal.arithmetic.linalg.Assignment;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Methods;
import org.shica.internal.methods.likelihood.Likelihood;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * How well each component comes back when the fit is repeated, from scratch, on blocks of time drawn with replacement.
 *
 * @param scores the mean squared correlation, on the original samples, of each time course with its match in a repeat
 */
record Stability(double[] scores) {
    /** The stability below which a component is doubted. Two that are blended at random still score about 0.82. */
    static final double MIN_STABLE = 0.9;

    static Stability of(Estimate estimate, SampleData data, FitContext context) {
        int resamples = context.settings().get(Settings.BOOTSTRAP);
        // Blocks must outlast the autocorrelation and yet be many.
        int length = (int) Math.round(Math.sqrt((double) data.samples()));
        long blocks = (data.samples() + length / 2) / length;
        SplittableRandom random = new SplittableRandom(context.settings().get(Settings.SEED));
        TimeCourses original = TimeCourses.of(estimate, data.moments());
        double[] scores = new double[estimate.components()];
        for (int k = 0; k < resamples; k++) {
            context.workers().checkCancelled();
            context.workers().report("Resampling", k, resamples);
            long[] starts = random.longs(blocks, 0, data.samples() - length + 1).toArray();
            Estimate repeat;
            try (SampleData resample = data.select(Stretches.blocks(starts, length))) {
                repeat = Methods.of(context.settings())
                        .estimate(resample, context.aside(context.settings().without(Settings.RESTARTS)));
            }
            Matrix likeness = original.squaredCorrelations(TimeCourses.of(repeat, data.moments()));
            int[] matches = Assignment.cheapest(likeness.scaled(-1).toArrays());
            for (int a = 0; a < scores.length; a++) {
                scores[a] += likeness.get(a, matches[a]) / resamples;
            }
        }
        return new Stability(scores);
    }

    /** The views' weighted means, as an operator on the stacked views (p × mp) and as its product with their covariance. */
    private record TimeCourses(Matrix operator, Matrix withViews) {
        static TimeCourses of(Estimate estimate, Moments moments) {
            Matrix operator =
                    Likelihood.evidenceOperator(Loadings.ofNoise(estimate.unmixing(), estimate.noiseVariance()));
            Matrix withViews = moments.after(operator);
            double[] scales = Vectors.map(
                    withViews.timesTransposed(operator).diagonal(),
                    variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0);
            return new TimeCourses(operator.scaledRows(scales), withViews.scaledRows(scales));
        }

        Matrix squaredCorrelations(TimeCourses other) {
            Matrix correlations = withViews.timesTransposed(other.operator);
            return new Matrix(
                    correlations.rows(),
                    correlations.columns(),
                    Vectors.map(correlations.data(), value -> Math.min(1, value * value)));
        }
    }
}
