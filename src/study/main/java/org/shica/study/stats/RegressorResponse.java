package org.shica.study.stats;

import java.util.Arrays;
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
        long longest = timeline.segments().stream()
                .mapToLong(Timeline.Segment::samples)
                .max()
                .orElseThrow();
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

    /** Returns the regressor about its resting level, convolved if need be, with 0 for what is unknown. */
    double[] predicted(Regressor regressor, Timeline timeline) {
        double[] values = regressor.values();
        double[] kernel = hrf ? kernel(timeline.samplingRate()) : new double[] {1};
        double[] predicted = new double[values.length];
        double[] rest = restingLevels(regressor, timeline);
        long[] borders = timeline.borders();
        for (int s = 0; s + 1 < borders.length; s++) {
            double level = rest[timeline.segments().get(s).run()];
            for (int t = (int) borders[s]; t < borders[s + 1]; t++) {
                double value = Double.isNaN(values[t]) ? 0 : values[t] - level;
                for (int k = 0; value != 0 && k < Math.min(kernel.length, borders[s + 1] - t); k++) {
                    predicted[t + k] += value * kernel[k];
                }
            }
        }
        return predicted;
    }

    /** Returns the values some samples later, with 0 where they would come from outside their segment. */
    static double[] delayed(double[] values, int lag, Timeline timeline) {
        double[] delayed = new double[values.length];
        long[] borders = timeline.borders();
        for (int s = 0; s + 1 < borders.length; s++) {
            int start = (int) borders[s];
            int count = (int) borders[s + 1] - start - Math.abs(lag);
            if (count > 0) {
                System.arraycopy(values, start + Math.max(-lag, 0), delayed, start + Math.max(lag, 0), count);
            }
        }
        return delayed;
    }

    private static double[] restingLevels(Regressor regressor, Timeline timeline) {
        double[] levels = new double[timeline.runs().size()];
        for (int run = 0, from = 0; run < levels.length && !regressor.restsAtZero(); run++) {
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
