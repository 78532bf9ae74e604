package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Resources;
import org.shica.Timeline.Event;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * Finds single samples of artefact. A jump is the change from one sample to the next, in the channel where that is
 * largest for the channel's usual change. A spike is a sample whose jumps to both neighbours are several times as large
 * as every ordinary jump of the view. So a step is none, nor is a peak that takes time to fade, nor the largest value of
 * a heavy tail, which has others nearly as large.
 */
public final class Spikes {
    /**
     * Where tails fall as x^−α, the largest value is this many times the next with a chance of 4^−α, at any length: 1.6%
     * for white Student noise of 3 degrees of freedom, and 0.1% for 5. Lighter tails give next to none.
     */
    private static final double GAP = 4;

    /** More outlying jumps than one in so many samples, or than the most, are a property of the signal. */
    private static final int SAMPLES_PER_JUMP = 25;

    private static final int MAX_JUMPS = 64;

    /** With less of a channel's variance, a sample is not worth reading the view again. */
    private static final double MIN_SHARE = 0.01;

    private Spikes() {}

    /** Takes a jump in a channel, which ends at a sample. */
    private interface JumpVisitor {
        void visit(int channel, int sample, double size);
    }

    /** Returns whether some channel's peak is large enough for a spike: n Gaussian values reach √(2 ln n) deviations. */
    public static boolean suspected(ViewInfo info, ChannelStatistics statistics) {
        double n = (double) statistics.observed();
        double limit = Math.max(GAP * GAP * 2 * Math.log(n), MIN_SHARE * n);
        double[] peak = statistics.squaredPeak();
        double[] rest = new double[peak.length];
        Arrays.setAll(
                rest,
                c -> statistics.varies(c)
                        ? Math.max(Double.MIN_NORMAL, statistics.variance()[c] - peak[c] / n)
                        : 0);
        return info.samples() < Integer.MAX_VALUE
                && exceeds(peak, limit, rest)
                && exceeds(peak, limit, SensorTypes.atLeastMedian(info, rest));
    }

    /** Returns a view's spikes in order, each named by the channel in which it stands out most. It reads twice. */
    static List<Event> in(ViewSource view) {
        ViewInfo info = view.info();
        int samples = Math.toIntExact(info.samples());
        // The jump that ends at each sample; 0 at the borders of segments and gaps.
        float[] jumps = new float[samples + 1];
        int[] channels = new int[samples + 1];
        try (ViewReader reader = view.open()) {
            double[] sums = new double[info.channels()];
            walk(info, reader, (channel, sample, size) -> sums[channel] += size / samples);
            // A nearly silent channel, as at the edge of an image, must not make much of nothing.
            double[] usual = SensorTypes.atLeastMedian(info, sums);
            walk(info, reader, (channel, sample, size) -> {
                if (size > jumps[sample] * usual[channel]) {
                    jumps[sample] = (float) (size / usual[channel]);
                    channels[sample] = channel;
                }
            });
        }
        return isolated(jumps, largestOrdinary(jumps)).stream()
                .mapToObj(t -> new Event(info.describeChannel(channels[jumps[t] > 0 ? t : t + 1]), t, 1))
                .toList();
    }

    /** Returns the jump below the lowest gap among the largest ones, or the largest if there is no gap. */
    private static float largestOrdinary(float[] jumps) {
        float[] sorted = jumps.clone();
        Arrays.sort(sorted);
        int last = sorted.length - 1;
        int most = Math.min(MAX_JUMPS, Math.max(2, last / SAMPLES_PER_JUMP));
        for (int k = Math.max(0, last - most); k < last; k++) {
            if (sorted[k] > 0 && sorted[k + 1] > GAP * sorted[k]) {
                return sorted[k];
            }
        }
        return sorted[last];
    }

    /** A sample at a border has one jump, which counts unless the sample at its other end explains it. */
    private static BitSet isolated(float[] jumps, float ordinary) {
        BitSet spikes = new BitSet();
        for (int t = 1; t < jumps.length - 1; t++) {
            if (jumps[t] > ordinary) {
                if (jumps[t + 1] > ordinary) {
                    spikes.set(t);
                } else if (jumps[t - 1] == 0 && jumps[t + 1] > 0) {
                    spikes.set(t - 1);
                } else if (jumps[t + 1] == 0 && jumps[t - 1] > 0 && !spikes.get(t - 1)) {
                    spikes.set(t);
                }
            }
        }
        return spikes;
    }

    private static void walk(ViewInfo info, ViewReader reader, JumpVisitor visitor) {
        long[] borders = info.timeline().borders();
        double[] latest = new double[info.channels()];
        new ChannelWalk(info, borders, reader, new Workers(Resources.defaults().threads(1)))
                .visitAll((segment, channel, first, values, from, to) -> {
                    double before = first == borders[segment] ? Double.NaN : latest[channel];
                    for (int t = from; t < to; t++) {
                        double size = Math.abs(values[t] - before);
                        if (Double.isFinite(size)) {
                            visitor.visit(channel, (int) first + t - from, size);
                        }
                        before = values[t];
                    }
                    latest[channel] = before;
                });
    }

    private static boolean exceeds(double[] peak, double limit, double[] variance) {
        return IntStream.range(0, peak.length).anyMatch(c -> variance[c] > 0 && peak[c] > limit * variance[c]);
    }
}
