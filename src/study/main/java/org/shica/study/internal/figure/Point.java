package org.shica.study.internal.figure;

import org.shica.study.internal.statistics.Descriptives;

/**
 * One method's result at one place on the x axis.
 *
 * @param low the lower edge of the band
 * @param high its upper edge
 * @param runs what was summarised: one value for each seed, view or component
 */
public record Point(String method, double x, double value, double low, double high, double[] runs) {
    /** Summarises by the median, with the first and last deciles. */
    public static Point median(String method, double x, double[] runs) {
        return new Point(
                method,
                x,
                Descriptives.median(runs),
                Descriptives.quantile(runs, 0.1),
                Descriptives.quantile(runs, 0.9),
                runs);
    }

    /** Summarises by the mean, with its 95% interval. */
    public static Point mean(String method, double x, double[] runs) {
        double[] interval = Descriptives.interval(runs);
        return new Point(method, x, Descriptives.mean(runs), interval[0], interval[1], runs);
    }
}
