package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Piece;

/** The mean of each group of epochs, one after another. An epoch counts only where it has a value. */
record Average(Piece source, List<Group> groups) implements Piece {

    /** Epochs of one length, by their first samples in the source. */
    record Group(long[] starts, long samples) {
        /** Returns the spans, counted from an epoch's start, in which no epoch has data. */
        List<Span> missingInAll(List<Span> missing) {
            BitSet common = new BitSet();
            common.set(0, Math.toIntExact(samples));
            for (long start : starts) {
                BitSet own = new BitSet();
                missing.stream()
                        .filter(span -> span.to() > start && span.from() < start + samples)
                        .forEach(span -> own.set(
                                (int) Math.max(0, span.from() - start), (int) Math.min(samples, span.to() - start)));
                common.and(own);
            }
            List<Span> spans = new ArrayList<>();
            for (int from = common.nextSetBit(0); from >= 0; from = common.nextSetBit(common.nextClearBit(from))) {
                spans.add(new Span(from, common.nextClearBit(from)));
            }
            return spans;
        }
    }

    @Override
    public int channels() {
        return source.channels();
    }

    @Override
    public long samples() {
        return groups.stream().mapToLong(Group::samples).sum();
    }

    @Override
    public Piece select(int[] channels) {
        return new Average(source.select(channels), groups);
    }

    @Override
    public long bytesWhileOpen() {
        return source.bytesWhileOpen();
    }

    @Override
    public ViewReader open() {
        ViewReader epochs = source.open();
        return new ViewReader() {
            @Override
            public void read(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
                long start = 0;
                for (Group group : groups) {
                    long from = Math.max(start, first);
                    int count = (int) Math.max(0, Math.min(start + group.samples, first + samples) - from);
                    if (count > 0) {
                        double[] mean = mean(epochs, group.starts, channel, channels, from - start, count);
                        for (int c = 0; c < channels; c++) {
                            System.arraycopy(mean, c * count, into, at + c * stride + (int) (from - first), count);
                        }
                    }
                    start += group.samples;
                }
            }

            @Override
            public void close() {
                epochs.close();
            }
        };
    }

    private static double[] mean(ViewReader epochs, long[] starts, int channel, int channels, long first, int samples) {
        double[] block = new double[channels * samples];
        double[] sums = new double[block.length];
        int[] counts = new int[block.length];
        for (long start : starts) {
            epochs.read(channel, channels, start + first, samples, block, 0, samples);
            for (int i = 0; i < block.length; i++) {
                if (!Double.isNaN(block[i])) {
                    sums[i] += block[i];
                    counts[i]++;
                }
            }
        }
        Arrays.setAll(sums, i -> sums[i] / counts[i]);
        return sums;
    }
}
