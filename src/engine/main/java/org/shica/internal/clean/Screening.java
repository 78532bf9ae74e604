package org.shica.internal.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.internal.data.Projection;
import org.shica.internal.runtime.PerThread;
import org.shica.internal.runtime.Workers;

/** Reads a view channel by channel for its means and bad values: once, or three times if it has gaps. */
public final class Screening {
    private final ViewInfo info;
    private final ViewReader reader;
    private final Workers workers;
    private final long[] runEnds;

    /** For each run and channel: its first good value, and the count and sums of the good values less that one. */
    private final double[][] shifts;

    private final double[][] counts;
    private final double[][] sums;
    private final double[][] squares;
    private final long[] firstNaN;

    /** Takes one channel's samples from {@code first} on, all in one run. */
    private interface Visitor {
        void visit(int run, int channel, long first, double[] values, int from, int to);
    }

    private Screening(ViewInfo info, ViewReader reader, Workers workers) {
        this.info = info;
        this.reader = reader;
        this.workers = workers;
        List<Long> runs = info.runs();
        runEnds = new long[runs.size()];
        for (int run = 0; run < runEnds.length; run++) {
            runEnds[run] = (run == 0 ? 0 : runEnds[run - 1]) + runs.get(run);
        }
        shifts = new double[runEnds.length][info.channels()];
        counts = new double[runEnds.length][info.channels()];
        sums = new double[runEnds.length][info.channels()];
        squares = new double[runEnds.length][info.channels()];
        firstNaN = new long[info.channels()];
        Arrays.fill(firstNaN, Long.MAX_VALUE);
    }

    /** Refuses infinity, and NaN too unless a channel holds nothing else or missing samples are allowed. */
    public static ChannelStatistics of(ViewInfo info, ViewReader reader, boolean allowMissing, Workers workers) {
        Screening all = new Screening(info, reader, workers);
        BitSet missing = new BitSet();
        all.accumulate(missing);
        BitSet empty = all.emptyChannels();
        int gappy = all.earliestGap(empty);
        if (gappy < 0) {
            return all.statistics(empty, missing);
        }
        if (!allowMissing) {
            throw new InvalidInputException(info.name() + ": " + info.describeChannel(gappy) + " is NaN at sample "
                    + all.firstNaN[gappy] + " (counting from 0). Repair the value, or pass --allow-missing to the fit"
                    + " to leave such samples out of this view.");
        }
        all.findGaps(empty, missing);
        Screening present = new Screening(info, reader, workers);
        present.accumulate(missing);
        return present.statistics(empty, missing);
    }

    private void accumulate(BitSet missing) {
        visitAll((run, channel, first, values, from, to) -> {
            if (first < missing.length() || !addIfFinite(run, channel, values, from, to)) {
                addOneByOne(run, channel, first, values, from, to, missing);
            }
        });
    }

    private boolean addIfFinite(int run, int channel, double[] values, int from, int to) {
        double shift = counts[run][channel] == 0 ? values[from] : shifts[run][channel];
        double sum = 0;
        double square = 0;
        for (int t = from; t < to; t++) {
            double value = values[t] - shift;
            sum += value;
            square += value * value;
        }
        if (!Double.isFinite(square)) {
            return false;
        }
        shifts[run][channel] = shift;
        counts[run][channel] += to - from;
        sums[run][channel] += sum;
        squares[run][channel] += square;
        return true;
    }

    private void addOneByOne(int run, int channel, long first, double[] values, int from, int to, BitSet missing) {
        for (int t = from; t < to; t++) {
            long sample = first + t - from;
            if (Double.isNaN(values[t])) {
                firstNaN[channel] = Math.min(firstNaN[channel], sample);
            } else if (!(sample < missing.length() && missing.get((int) sample))
                    && !addIfFinite(run, channel, values, t, t + 1)) {
                String what = Double.isInfinite(values[t]) ? "infinite" : values[t] + ", too large to work with,";
                throw new InvalidInputException(info.name() + ": " + info.describeChannel(channel) + " is " + what
                        + " at sample " + sample + " (counting from 0). Repair the value, or drop the channel.");
            }
        }
    }

    private BitSet emptyChannels() {
        BitSet empty = new BitSet();
        for (int c = 0; c < info.channels(); c++) {
            empty.set(c, total(counts, c) == 0);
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

    private void findGaps(BitSet empty, BitSet missing) {
        if (info.samples() > Integer.MAX_VALUE - 8) {
            throw new InvalidInputException(
                    info + " is too long for --allow-missing, which takes 2³¹ samples at most.");
        }
        // Threads only ever write true, so they need no lock.
        boolean[] gaps = new boolean[(int) info.samples()];
        visitAll((run, channel, first, values, from, to) -> {
            for (int t = empty.get(channel) ? to : from; t < to; t++) {
                if (Double.isNaN(values[t])) {
                    gaps[(int) first + t - from] = true;
                }
            }
        });
        for (int t = 0; t < gaps.length; t++) {
            missing.set(t, gaps[t]);
        }
    }

    private ChannelStatistics statistics(BitSet empty, BitSet missing) {
        long observed = info.samples() - missing.cardinality();
        double[][] means = new double[runEnds.length][info.channels()];
        double[] mean = new double[info.channels()];
        double[] variance = new double[info.channels()];
        for (int run = 0; run < runEnds.length; run++) {
            for (int c = 0; c < mean.length; c++) {
                if (counts[run][c] > 0) {
                    double excess = sums[run][c] / counts[run][c];
                    means[run][c] = shifts[run][c] + excess;
                    mean[c] += means[run][c] * (counts[run][c] / observed);
                    variance[c] += Math.max(0, squares[run][c] - excess * sums[run][c]) / observed;
                }
            }
        }
        return new ChannelStatistics(new Centring(runEnds, means, empty, missing), mean, variance, empty, observed);
    }

    private static double total(double[][] perRun, int channel) {
        double total = 0;
        for (double[] run : perRun) {
            total += run[channel];
        }
        return total;
    }

    /** Visits each channel's samples in order. The channels of a wide view are spread over the threads. */
    private void visitAll(Visitor visitor) {
        int channels = info.channels();
        long samples = info.samples();
        boolean wide = channels > samples;
        int height = wide ? Projection.wideBlock(channels, samples) : channels;
        int width = wide ? (int) samples : Projection.longBlock(channels, samples);
        PerThread<double[]> blocks = new PerThread<>(workers, () -> new double[height * width]);
        workers.forEach("", (channels + height - 1) / height, (index, slot) -> {
            int top = index * height;
            int rows = Math.min(height, channels - top);
            double[] block = blocks.get(slot);
            for (long first = 0; first < samples; first += width) {
                workers.checkCancelled();
                int count = (int) Math.min(width, samples - first);
                reader.read(top, rows, first, count, block, 0, width);
                for (int run = 0, from = 0; from < count; run++) {
                    int to = (int) Math.max(from, Math.min(count, runEnds[run] - first));
                    for (int r = 0; r < rows && from < to; r++) {
                        visitor.visit(run, top + r, first + from, block, r * width + from, r * width + to);
                    }
                    from = to;
                }
            }
        });
    }
}
