package org.shica.study.internal.statistics;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.ranking.NaNStrategy;

/** Summaries of a list of numbers. */
public final class Descriptives {
    private static final int RESAMPLES = 2000;

    private Descriptives() {}

    /** Returns the mean, or NaN of nothing. */
    public static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    /** Returns the mean of the values that are finite, or NaN if none is. */
    public static double meanOfKnown(double[] values) {
        return mean(Arrays.stream(values).filter(Double::isFinite).toArray());
    }

    /** Returns the standard error of {@link #meanOfKnown}, or NaN of fewer than two values. */
    public static double standardError(double[] values) {
        double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
        double mean = mean(known);
        return Math.sqrt(
                mean(Arrays.stream(known).map(x -> (x - mean) * (x - mean)).toArray()) / (known.length - 1));
    }

    /** Returns the median. */
    public static double median(double[] values) {
        return quantile(values, 0.5);
    }

    /** Returns a quantile above 0, interpolated linearly between neighbours. NaN counts as the largest value. */
    public static double quantile(double[] values, double share) {
        return new Percentile()
                .withEstimationType(Percentile.EstimationType.R_7)
                .withNaNStrategy(NaNStrategy.MAXIMAL)
                .evaluate(values, 100 * share);
    }

    /** Returns the two ends of a 95% percentile-bootstrap interval for the mean. The same values give the same ends. */
    public static double[] interval(double[] values) {
        SplittableRandom random = new SplittableRandom(0);
        double[] means = new double[RESAMPLES];
        for (int k = 0; k < RESAMPLES; k++) {
            for (int drawn = 0; drawn < values.length; drawn++) {
                means[k] += values[random.nextInt(values.length)] / values.length;
            }
        }
        return new double[] {quantile(means, 0.025), quantile(means, 0.975)};
    }

    /** Returns a copy with mean 0 and variance 1. NaN stays and is not counted; a constant becomes zeros. */
    public static double[] standardized(double[] values) {
        double[] present = Arrays.stream(values).filter(x -> !Double.isNaN(x)).toArray();
        double mean = mean(present);
        double variance =
                mean(Arrays.stream(present).map(x -> (x - mean) * (x - mean)).toArray());
        double scale = variance > 0 ? 1 / Math.sqrt(variance) : 0;
        return Arrays.stream(values).map(x -> (x - mean) * scale).toArray();
    }
}
