package org.shica.formats.internal.signal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.shica.ViewReader;
import org.shica.internal.data.ChannelNames;

/** A piece whose channel c is channel {@code order[c]} of its source. */
public record Reordered(Piece source, int[] order) implements Piece {
    private static final int BLOCK_VALUES = 1 << 16;

    /** Returns a recording in the order of these names, if they are its channels in any spelling; else as it is. */
    public static Recording like(List<String> names, Recording recording) {
        List<String> own = recording.channelNames();
        if (recording.space() != null || own.size() != names.size() || own.equals(names)) {
            return recording;
        }
        Map<String, Integer> places = new HashMap<>();
        ChannelNames.canonical(own).forEach(name -> places.putIfAbsent(name, places.size()));
        int[] order = ChannelNames.canonical(names).stream()
                .filter(places::containsKey)
                .mapToInt(name -> places.getOrDefault(name, -1))
                .distinct()
                .toArray();
        if (order.length < own.size()
                || Arrays.equals(order, Arrays.stream(order).sorted().toArray())) {
            return recording;
        }
        return recording.withChannelsFrom(
                new Reordered(Splice.joined(recording.pieces()), order),
                Arrays.stream(order).mapToObj(recording.channels()::get).toList(),
                recording.rounding().select(order),
                null);
    }

    @Override
    public int channels() {
        return order.length;
    }

    @Override
    public long samples() {
        return source.samples();
    }

    @Override
    public Piece select(int[] channels) {
        return new Reordered(source, Arrays.stream(channels).map(c -> order[c]).toArray());
    }

    @Override
    public long bytesWhileOpen() {
        return source.bytesWhileOpen();
    }

    @Override
    public ViewReader open() {
        ViewReader stored = source.open();
        return new ViewReader() {
            @Override
            public void read(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
                if (channels == 0) {
                    return;
                }
                IntSummaryStatistics range =
                        Arrays.stream(order, channel, channel + channels).summaryStatistics();
                int rows = range.getMax() - range.getMin() + 1;
                int length = Math.max(1, Math.min(samples, BLOCK_VALUES / rows));
                double[] block = new double[rows * length];
                for (int done = 0; done < samples; done += length) {
                    int count = Math.min(length, samples - done);
                    stored.read(range.getMin(), rows, first + done, count, block, 0, length);
                    for (int c = 0; c < channels; c++) {
                        int row = order[channel + c] - range.getMin();
                        System.arraycopy(block, row * length, into, at + c * stride + done, count);
                    }
                }
            }

            @Override
            public void close() {
                stored.close();
            }
        };
    }
}
