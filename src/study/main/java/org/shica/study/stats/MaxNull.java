package org.shica.study.stats;

import java.util.Arrays;

/**
 * The largest statistic of a family in each random draw of the null. Judging every member against these corrects for the
 * size of the family, whatever the dependence within it (Westfall and Young).
 */
final class MaxNull {
    /** A draw that repeats the data must count as reaching them, whatever its rounding. */
    private static final double TIE = 1 - 1e-9;

    private final double[] maxima;

    /** Takes the draws, without the data's own. Statistics are not negative. */
    MaxNull(double[] maxima) {
        this.maxima = maxima.clone();
        Arrays.sort(this.maxima);
    }

    /** Joins the maxima that each thread found in its own part of the family. */
    static MaxNull ofThreads(double[][] parts) {
        double[] maxima = new double[parts[0].length];
        for (double[] part : parts) {
            Arrays.setAll(maxima, draw -> Math.max(maxima[draw], part[draw]));
        }
        return new MaxNull(maxima);
    }

    double pValue(double statistic) {
        long reaching = Arrays.stream(maxima)
                .filter(maximum -> maximum >= TIE * statistic)
                .count();
        return (reaching + 1.0) / (maxima.length + 1);
    }

    /** Returns what a statistic must exceed to have a p-value of at most this level; infinite if none can. */
    double threshold(double level) {
        int allowed = (int) (level * (maxima.length + 1) + 1e-9);
        return allowed == 0 ? Double.POSITIVE_INFINITY : maxima[maxima.length - allowed] / TIE;
    }
}
