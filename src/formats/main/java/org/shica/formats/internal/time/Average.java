package org.shica.formats.internal.time;

import java.util.BitSet;
import java.util.List;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Piece;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.Spans;

/** The mean of each group of epochs, one after another. An epoch counts only where it has a value. */
record Average(Piece source, List<Group> groups) implements Piece {

    /** Epochs of one length, by their first samples in the source. */
    record Group(long[] starts, long samples) {
        /** Returns the spans, counted from an epoch's start, in which no epoch has data. */
        List<Span> missingInAll(List<Span> missing) {
            BitSet common = new BitSet();
            common.set(0, Math.toIntExact(samples));
            for (long start : starts) {
                common.and(Spans.bits(missing, start, (int) samples));
            }
            return Spans.of(common, 0);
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
        long[] borders = Spans.borders(groups.stream().mapToLong(Group::samples));
        return new SegmentReader(borders, g -> mean(epochs, groups.get(g).starts), epochs::close);
    }

    private static ViewReader mean(ViewReader epochs, long[] starts) {
        return (channel, channels, first, samples, into, at, stride) -> {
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
            for (int i = 0; i < block.length; i++) {
                into[at + i / samples * stride + i % samples] = sums[i] / counts[i];
            }
        };
    }
}
