package org.shica.study.report.internal.sources;

/** The distribution of a component's values. Components have a variance near 1, so the bins are fixed. */
public final class Histogram {
    /** The bins cover this far on both sides of 0. Values beyond count in the outermost bins. */
    public static final double REACH = 5;

    private static final int FINE_BINS = 100;

    private final long[] counts = new long[FINE_BINS];
    private long samples;
    private double squares;
    private double fourthPowers;

    Histogram() {}

    void add(SampleWindow stretch) {
        double[] values = stretch.values();
        double second = 0;
        double fourth = 0;
        for (int k = stretch.offset(); k < stretch.offset() + stretch.length(); k++) {
            int bin = (int) ((values[k] + REACH) * (FINE_BINS / (2 * REACH)));
            counts[Math.min(Math.max(bin, 0), FINE_BINS - 1)]++;
            double square = values[k] * values[k];
            second += square;
            fourth += square * square;
        }
        samples += stretch.length();
        squares += second;
        fourthPowers += fourth;
    }

    /** Returns the probability density in equal bins, which are wider where there are few samples. */
    public double[] density() {
        int merged = samples < 2000 ? 4 : 2;
        double[] density = new double[FINE_BINS / merged];
        double width = 2 * REACH / density.length;
        for (int bin = 0; bin < FINE_BINS; bin++) {
            density[bin / merged] += counts[bin] / (samples * width);
        }
        return density;
    }

    /** Returns the variance about 0, which is the mean of a fitted component. */
    public double variance() {
        return squares / samples;
    }

    /** Returns 0 for a Gaussian, more for heavy tails and less for light ones. */
    public double excessKurtosis() {
        return fourthPowers * samples / (squares * squares) - 3;
    }
}
