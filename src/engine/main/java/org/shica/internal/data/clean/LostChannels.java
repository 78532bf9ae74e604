package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.Spans;

/**
 * A view with channels that some run lacks.
 *
 * @param means what they read as where they are NaN. Without these they are NaN throughout, and so are left out
 */
record LostChannels(ViewSource source, BitSet channels, double @Nullable [] means) implements CleanedView {
    /** Returns the channels that are NaN throughout a run, but not throughout the view, where most channels are not. */
    static BitSet in(ViewInfo info, ViewReader reader) {
        BitSet inSome = new BitSet();
        BitSet inAll = new BitSet();
        inAll.set(0, info.channels());
        long[] runs = Spans.borders(info.runs().stream().mapToLong(Long::longValue));
        for (int run = 0; runs.length > 2 && run + 1 < runs.length; run++) {
            Span span = new Span(runs[run], runs[run + 1]);
            emptyIn(info, reader, span).ifPresent(empty -> {
                inSome.or(empty);
                inAll.and(empty);
            });
        }
        inSome.andNot(inAll);
        return inSome;
    }

    /** Returns nothing if the run itself is missing. A few samples are tried, since one may be censored. */
    private static Optional<BitSet> emptyIn(ViewInfo info, ViewReader reader, Span run) {
        for (int eighth : new int[] {4, 2, 6, 1, 3, 5, 7}) {
            double[] frame = Probe.frame(info, reader, run.from() + run.samples() * eighth / 8);
            int[] suspects = IntStream.range(0, frame.length)
                    .filter(c -> Double.isNaN(frame[c]))
                    .toArray();
            if (suspects.length < frame.length) {
                return Optional.of(confirmed(suspects, reader, run));
            }
        }
        return Optional.empty();
    }

    private static BitSet confirmed(int[] suspects, ViewReader reader, Span run) {
        BitSet empty = new BitSet();
        double[] values = new double[(int) Math.min(run.samples(), 1 << 16)];
        for (int c : suspects) {
            empty.set(c);
            for (long first = run.from(); first < run.to() && empty.get(c); first += values.length) {
                int count = (int) Math.min(values.length, run.to() - first);
                reader.read(c, 1, first, count, values, 0, count);
                empty.set(c, Arrays.stream(values, 0, count).allMatch(Double::isNaN));
            }
        }
        return empty;
    }

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        ViewReader mended = (top, height, first, samples, into, at, stride) -> {
            inner.read(top, height, first, samples, into, at, stride);
            for (int c = channels.nextSetBit(top); c >= 0 && c < top + height; c = channels.nextSetBit(c + 1)) {
                for (int k = at + (c - top) * stride, end = k + samples; k < end; k++) {
                    into[k] = means == null ? Double.NaN : Double.isNaN(into[k]) ? means[c] : into[k];
                }
            }
        };
        return new SegmentReader(new long[] {0, info().samples()}, whole -> mended, inner::close);
    }
}
