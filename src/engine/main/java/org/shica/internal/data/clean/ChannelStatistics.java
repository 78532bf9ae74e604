package org.shica.internal.data.clean;

import java.io.Serializable;
import java.util.BitSet;

/**
 * What is known of a view's channels, over the samples that it has.
 *
 * @param mean over all runs; 0 for an empty channel
 * @param variance about each run's own mean; 0 for an empty channel
 * @param squaredPeak the largest squared distance of a sample from the start of its run; 0 if it is not known
 * @param empty the channels that are NaN throughout
 * @param observed how many samples are not missing
 */
public record ChannelStatistics(
        Centring centring, double[] mean, double[] variance, double[] squaredPeak, BitSet empty, long observed)
        implements Serializable {
    /** Describes one complete run. */
    public static ChannelStatistics ofComplete(double[] mean, double[] variance, double[] squaredPeak, long samples) {
        return new ChannelStatistics(Centring.about(mean), mean, variance, squaredPeak, new BitSet(), samples);
    }

    /** Returns whether a channel varies by more than double precision's rounding of its mean. */
    public boolean varies(int channel) {
        return varies(mean[channel], variance[channel]);
    }

    static boolean varies(double mean, double variance) {
        return Math.sqrt(variance) > 4 * Math.ulp(mean);
    }

    /** Returns the channels that hold numbers but never change. */
    public BitSet flat() {
        BitSet flat = new BitSet();
        for (int c = 0; c < mean.length; c++) {
            flat.set(c, !varies(c) && !empty.get(c));
        }
        return flat;
    }
}
