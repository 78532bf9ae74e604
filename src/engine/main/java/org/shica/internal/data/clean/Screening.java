package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Spans;

/** Finds a view's means and bad values, channel by channel: in one read, or three if it has gaps. */
public final class Screening {
    private final ViewInfo info;
    /** Each run's first sample, and then the number of samples. */
    private final long[] runs;

    private final BitSet declared;
    private final long present;

    /** For each run and channel: its first good value, and the count and sums of the good values less that one. */
    private final double[][] shifts;

    private final double[][] counts;
    private final double[][] sums;
    private final double[][] squares;
    private final double[] squaredPeaks;
    private final long[] firstNaN;

    /** Starts with no samples; see {@link #centre}. */
    public Screening(ViewInfo info) {
        this.info = info;
        declared = declaredGaps(info);
        present = Math.max(1, info.samples() - declared.cardinality());
        runs = Spans.borders(info.centredRuns().stream().mapToLong(Long::longValue));
        shifts = new double[runs.length - 1][info.channels()];
        counts = new double[runs.length - 1][info.channels()];
        sums = new double[runs.length - 1][info.channels()];
        squares = new double[runs.length - 1][info.channels()];
        squaredPeaks = new double[info.channels()];
        firstNaN = new long[info.channels()];
        Arrays.fill(firstNaN, Long.MAX_VALUE);
    }

    /**
     * Refuses infinity, and NaN too unless a channel holds nothing else, missing samples are allowed, or the view's
     * timeline declares them.
     */
    public static ChannelStatistics of(ViewInfo info, ViewReader reader, boolean allowMissing, Workers workers) {
        Screening all = new Screening(info);
        ChannelWalk walk = new ChannelWalk(info, all.runs, reader, workers);
        BitSet missing = declaredGaps(info);
        walk.visitAll(all.adding(missing));
        BitSet empty = all.emptyChannels();
        if (!allowMissing || all.earliestGap(empty) < 0) {
            return all.finish(missing);
        }
        all.findGaps(walk, empty, missing);
        Screening kept = new Screening(info);
        walk.visitAll(kept.adding(missing));
        return kept.statistics(empty, missing);
    }

    /**
     * Takes all samples of one channel, centres them in place, and returns their variance. A channel that is flat or
     * has a NaN becomes zeros, as do the gaps that the timeline declares. Threads may give different channels at once, and each channel is given once.
     */
    public double centre(int channel, double[] values, int from) {
        ChannelWalk.Visitor adder = adding(declared);
        for (int run = 0; run < counts.length; run++) {
            adder.visit(run, channel, runs[run], values, from + (int) runs[run], from + (int) runs[run + 1]);
        }
        double variance = variance(channel, present);
        if (firstNaN[channel] < Long.MAX_VALUE || !ChannelStatistics.varies(mean(channel, present), variance)) {
            Arrays.fill(values, from, from + (int) info.samples(), 0);
            return 0;
        }
        for (int run = 0; run < counts.length; run++) {
            Vectors.shift(values, from + (int) runs[run], from + (int) runs[run + 1], -runMean(run, channel));
        }
        for (int t = declared.nextSetBit(0); t >= 0; t = declared.nextSetBit(t + 1)) {
            values[from + t] = 0;
        }
        return variance;
    }

    /** Returns what was found in all channels, and refuses a NaN in a channel that also holds numbers. */
    public ChannelStatistics finish() {
        return finish(declared);
    }

    private ChannelStatistics finish(BitSet missing) {
        BitSet empty = emptyChannels();
        int gappy = earliestGap(empty);
        if (gappy >= 0) {
            throw new InvalidInputException(info.name() + ": " + info.describeChannel(gappy) + " is NaN at sample "
                    + firstNaN[gappy]
                    + " (counting from 0). Repair the value, or pass option 'allow-missing' to the fit"
                    + " to leave such samples out for this subject.");
        }
        return statistics(empty, missing);
    }

    private static BitSet declaredGaps(ViewInfo info) {
        if (!info.timeline().missing().isEmpty()) {
            requireShort(info);
        }
        return Spans.bits(info.timeline().missing(), 0, (int) info.samples());
    }

    private static void requireShort(ViewInfo info) {
        if (info.samples() > Integer.MAX_VALUE - 8) {
            throw new InvalidInputException(info + " is too long to have missing samples: the limit is 2³¹ samples.");
        }
    }

    private ChannelWalk.Visitor adding(BitSet missing) {
        return (run, channel, first, values, from, to) -> {
            long end = first + to - from;
            for (long start = first; start < end; ) {
                start = start < missing.length() ? missing.nextClearBit((int) start) : start;
                long stop = start < missing.length() ? Math.min(end, missing.nextSetBit((int) start)) : end;
                int low = from + (int) (start - first);
                int high = from + (int) (stop - first);
                if (low < high && !addIfFinite(run, channel, values, low, high)) {
                    addOneByOne(run, channel, start, values, low, high);
                }
                start = Math.max(start, stop);
            }
        };
    }

    private boolean addIfFinite(int run, int channel, double[] values, int from, int to) {
        double shift = counts[run][channel] == 0 ? values[from] : shifts[run][channel];
        // Two pairs of sums, since one would wait for each addition in turn.
        double sum = 0;
        double square = 0;
        double oddSum = 0;
        double oddSquare = 0;
        double peak = squaredPeaks[channel];
        for (int t = from + 1; t < to; t += 2) {
            double value = values[t - 1] - shift;
            double next = values[t] - shift;
            sum += value;
            square += value * value;
            oddSum += next;
            oddSquare += next * next;
            // One test for both, which is rarely passed.
            if (value * value + next * next > peak) {
                peak = Math.max(peak, Math.max(value * value, next * next));
            }
        }
        double last = (to - from) % 2 == 0 ? 0 : values[to - 1] - shift;
        sum += oddSum + last;
        square += oddSquare + last * last;
        if (!Double.isFinite(square)) {
            return false;
        }
        squaredPeaks[channel] = Math.max(peak, last * last);
        shifts[run][channel] = shift;
        counts[run][channel] += to - from;
        sums[run][channel] += sum;
        squares[run][channel] += square;
        return true;
    }

    private void addOneByOne(int run, int channel, long first, double[] values, int from, int to) {
        for (int t = from; t < to; t++) {
            long sample = first + t - from;
            if (Double.isNaN(values[t])) {
                firstNaN[channel] = Math.min(firstNaN[channel], sample);
            } else if (!addIfFinite(run, channel, values, t, t + 1)) {
                String what = Double.isInfinite(values[t]) ? "infinite" : values[t] + ", too large to work with,";
                throw new InvalidInputException(info.name() + ": " + info.describeChannel(channel) + " is " + what
                        + " at sample " + sample + " (counting from 0). Repair the value, or drop the channel.");
            }
        }
    }

    private BitSet emptyChannels() {
        BitSet empty = new BitSet();
        empty.set(0, info.channels());
        for (double[] run : counts) {
            IntStream.range(0, run.length).filter(c -> run[c] > 0).forEach(empty::clear);
        }
        return empty;
    }

    private int earliestGap(BitSet empty) {
        int found = -1;
        for (int c = empty.nextClearBit(0); c < info.channels(); c = empty.nextClearBit(c + 1)) {
            if (firstNaN[c] < (found < 0 ? Long.MAX_VALUE : firstNaN[found])) {
                found = c;
            }
        }
        return found;
    }

    private void findGaps(ChannelWalk walk, BitSet empty, BitSet missing) {
        requireShort(info);
        // Threads only ever write true, so they need no lock.
        boolean[] gaps = new boolean[(int) info.samples()];
        walk.visitAll((run, channel, first, values, from, to) -> {
            for (int t = empty.get(channel) ? to : from; t < to; t++) {
                if (Double.isNaN(values[t])) {
                    gaps[(int) first + t - from] = true;
                }
            }
        });
        for (int t = 0; t < gaps.length; t++) {
            missing.set(t, gaps[t] || missing.get(t));
        }
    }

    private ChannelStatistics statistics(BitSet empty, BitSet missing) {
        long observed = info.samples() - missing.cardinality();
        double[][] means = new double[runs.length - 1][info.channels()];
        double[] mean = new double[info.channels()];
        double[] variance = new double[info.channels()];
        for (int c = 0; c < mean.length; c++) {
            for (int run = 0; run < counts.length; run++) {
                means[run][c] = runMean(run, c);
            }
            mean[c] = mean(c, observed);
            variance[c] = variance(c, observed);
        }
        Centring centring = new Centring(Arrays.copyOfRange(runs, 1, runs.length), means, empty, missing);
        return new ChannelStatistics(centring, mean, variance, squaredPeaks, empty, observed);
    }

    private double runMean(int run, int channel) {
        return counts[run][channel] > 0 ? shifts[run][channel] + sums[run][channel] / counts[run][channel] : 0;
    }

    private double mean(int channel, long observed) {
        double mean = 0;
        for (int run = 0; run < counts.length; run++) {
            mean += counts[run][channel] > 0 ? runMean(run, channel) * (counts[run][channel] / observed) : 0;
        }
        return mean;
    }

    private double variance(int channel, long observed) {
        double variance = 0;
        for (int run = 0; run < counts.length; run++) {
            if (counts[run][channel] > 0) {
                double excess = sums[run][channel] / counts[run][channel];
                variance += Math.max(0, squares[run][channel] - excess * sums[run][channel]) / observed;
            }
        }
        return variance;
    }
}
