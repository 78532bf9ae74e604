package org.shica.study.report.internal.sources;

import java.util.Arrays;

/** The least and the largest value in each of up to a thousand bins of time, so that no spike is lost from view. */
public final class Envelope {
    private static final int MAX_BINS = 1000;

    private final long binSamples;
    private final double[] least;
    private final double[] largest;

    Envelope(long samples) {
        binSamples = (samples + MAX_BINS - 1) / MAX_BINS;
        least = new double[(int) ((samples + binSamples - 1) / binSamples)];
        largest = new double[least.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(largest, Double.NEGATIVE_INFINITY);
    }

    void add(SampleWindow stretch) {
        double[] values = stretch.values();
        for (int bin = (int) (stretch.first() / binSamples); bin * binSamples < stretch.end(); bin++) {
            int from = stretch.indexOf(Math.max(stretch.first(), bin * binSamples));
            int to = stretch.indexOf(Math.min(stretch.end(), (bin + 1) * binSamples));
            double low = least[bin];
            double high = largest[bin];
            for (int k = from; k < to; k++) {
                if (values[k] < low) {
                    low = values[k];
                }
                if (values[k] > high) {
                    high = values[k];
                }
            }
            least[bin] = low;
            largest[bin] = high;
        }
    }

    /** Returns the number of samples in a bin. The last may have fewer. */
    public long binSamples() {
        return binSamples;
    }

    /** Returns each bin's least value. */
    public double[] least() {
        return least.clone();
    }

    /** Returns each bin's largest value. */
    public double[] largest() {
        return largest.clone();
    }
}
