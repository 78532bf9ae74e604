package org.shica.study.stats;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.shica.InvalidInputException;
import org.shica.Timeline;

/**
 * How a component may follow a regressor: through the haemodynamic response or directly, and after what delay. Neither
 * carries anything over from one run or epoch into the next.
 *
 * @param hrf whether regressors are convolved with SPM's canonical response, a difference of two gamma densities
 * @param firstLag in seconds
 * @param lastLag in seconds, and included
 */
public record RegressorResponse(boolean hrf, double firstLag, double lastLag) {
    /** Regressors are taken as they are. */
    public static final RegressorResponse IMMEDIATE = new RegressorResponse(false, 0, 0);

    /** Regressors are convolved, and not delayed any further. */
    public static final RegressorResponse HAEMODYNAMIC = new RegressorResponse(true, 0, 0);

    private static final int MAX_LAGS = 101;
    private static final double HRF_SECONDS = 32;

    /** Refuses lags that are out of order. */
    public RegressorResponse {
        if (!(firstLag <= lastLag) || !Double.isFinite(lastLag - firstLag)) {
            throw new InvalidInputException(
                    "The lags run from " + firstLag + " to " + lastLag + " s. Give the earlier one first.");
        }
    }

    /** Returns the lags in samples: each one in the range or, where that holds over 101, every so many. */
    int[] lags(Timeline timeline) {
        if (equals(IMMEDIATE)) {
            return new int[] {0};
        }
        double rate = Events.rateOf(timeline, hrf ? "The haemodynamic response needs" : "Lags need");
        long longest = longest(timeline);
        long first = Math.round(firstLag * rate);
        long last = Math.round(lastLag * rate);
        if (2.0 * Math.max((double) -first, (double) last) > (double) longest) {
            throw new InvalidInputException("Lags from " + firstLag + " to " + lastLag
                    + " s reach beyond half of the longest run or epoch, which lasts "
                    + (float) ((double) longest / rate) + " s. Give shorter ones, in seconds.");
        }
        int step = (int) ((last - first) / MAX_LAGS + 1);
        return IntStream.iterate((int) first, lag -> lag <= last, lag -> lag + step)
                .toArray();
    }

    /** Returns for how many samples something can bear on a response, at the longest lag. */
    static long memory(Timeline timeline) {
        return longest(timeline) / 2 + (timeline.hasRate() ? (long) (HRF_SECONDS * timeline.samplingRate()) : 0);
    }

    /**
     * Returns the regressor about its resting level, convolved if need be, with 0 for what is unknown. Each segment has
     * an array, which starts with what is known from before it.
     */
    double[][] predicted(Regressor regressor, Timeline timeline) {
        double[] kernel = hrf ? kernel(timeline.samplingRate()) : new double[] {1};
        double[] rest = restingLevels(regressor, timeline);
        long[] borders = timeline.borders();
        double[][] predicted = new double[borders.length - 1][];
        for (int s = 0; s < predicted.length; s++) {
            double level = rest[timeline.segments().get(s).run()];
            double[] values = DoubleStream.concat(
                            Arrays.stream(regressor.before().getOrDefault(borders[s], new double[0])),
                            Arrays.stream(regressor.values(), (int) borders[s], (int) borders[s + 1]))
                    .toArray();
            predicted[s] = new double[values.length];
            for (int t = 0; t < values.length; t++) {
                double value = Double.isNaN(values[t]) ? 0 : values[t] - level;
                for (int k = 0; value != 0 && k < Math.min(kernel.length, values.length - t); k++) {
                    predicted[s][t + k] += value * kernel[k];
                }
            }
        }
        return predicted;
    }

    /** Returns a prediction for each sample, some samples later, with 0 where its segment's array has none. */
    static double[] delayed(double[][] predicted, int lag, Timeline timeline) {
        double[] delayed = new double[Math.toIntExact(timeline.samples())];
        long[] borders = timeline.borders();
        for (int s = 0; s < predicted.length; s++) {
            int samples = (int) (borders[s + 1] - borders[s]);
            int shift = predicted[s].length - samples - lag;
            int first = Math.max(-shift, 0);
            int count = samples + Math.min(lag, 0) - first;
            if (count > 0) {
                System.arraycopy(predicted[s], first + shift, delayed, (int) borders[s] + first, count);
            }
        }
        return delayed;
    }

    private static long longest(Timeline timeline) {
        return timeline.segments().stream()
                .mapToLong(Timeline.Segment::samples)
                .max()
                .orElseThrow();
    }

    private static double[] restingLevels(Regressor regressor, Timeline timeline) {
        double[] levels = new double[timeline.runs().size()];
        for (int run = 0, from = 0; run < levels.length && regressor.before().isEmpty(); run++) {
            int to = from + timeline.runs().get(run).intValue();
            double[] known = Arrays.stream(regressor.values(), from, to)
                    .filter(Double::isFinite)
                    .toArray();
            // Measured from the first value, a constant leaves exactly 0.
            levels[run] = known.length == 0
                    ? 0
                    : known[0]
                            + Arrays.stream(known)
                                            .map(value -> value - known[0])
                                            .sum()
                                    / known.length;
            from = to;
        }
        return levels;
    }

    private static double[] kernel(double rate) {
        GammaDistribution peak = new GammaDistribution(6, 1);
        GammaDistribution undershoot = new GammaDistribution(16, 1);
        double[] kernel = new double[(int) (HRF_SECONDS * rate) + 1];
        Arrays.setAll(kernel, k -> k == 0 ? 0 : peak.density(k / rate) - undershoot.density(k / rate) / 6);
        return kernel;
    }
}
