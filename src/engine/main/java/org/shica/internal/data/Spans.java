package org.shica.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.shica.Timeline.Span;

/** Stretches of samples as spans, as bits and as borders. */
public final class Spans {
    /** Takes part of a stretch, with how many samples of the stretch, and of all that are visited, come before it. */
    public interface Visitor {
        void visit(int stretch, long skipped, long done, long count);
    }

    private Spans() {}

    /** Returns the stretches of set bits, with bit 0 at sample {@code first}. */
    public static List<Span> of(BitSet bits, long first) {
        List<Span> spans = new ArrayList<>();
        for (int from = bits.nextSetBit(0); from >= 0; from = bits.nextSetBit(bits.nextClearBit(from))) {
            spans.add(new Span(from, bits.nextClearBit(from)).shifted(first));
        }
        return spans;
    }

    /** Returns which of so many samples from {@code first} on lie in the spans. */
    public static BitSet bits(List<Span> spans, long first, int samples) {
        BitSet bits = new BitSet();
        for (Span span : spans) {
            if (span.to() > first && span.from() < first + samples) {
                bits.set((int) Math.max(0, span.from() - first), (int) Math.min(samples, span.to() - first));
            }
        }
        return bits;
    }

    /** Returns where stretches of these lengths start when put one after another, and then where the last ends. */
    public static long[] borders(LongStream lengths) {
        long[] borders = LongStream.concat(LongStream.of(0), lengths).toArray();
        for (int i = 1; i < borders.length; i++) {
            borders[i] += borders[i - 1];
        }
        return borders;
    }

    /** Returns the stretch that holds a sample. None may be empty. */
    public static int indexOf(long[] borders, long sample) {
        int found = Arrays.binarySearch(borders, sample);
        return found >= 0 ? found : -found - 2;
    }

    /** Cuts some samples at borders, and visits the parts in order. */
    public static void visit(long[] borders, long first, long count, Visitor visitor) {
        long done = 0;
        for (int k = indexOf(borders, first); done < count; k++) {
            long part = Math.min(count - done, borders[k + 1] - first - done);
            visitor.visit(k, first + done - borders[k], done, part);
            done += part;
        }
    }

    /** Returns spans in order, with those that touch or overlap as one, and without the empty ones. */
    public static List<Span> joined(List<Span> spans) {
        List<Span> joined = new ArrayList<>();
        for (Span span : spans.stream()
                .filter(span -> span.samples() > 0)
                .sorted(Comparator.comparingLong(Span::from))
                .toList()) {
            int last = joined.size() - 1;
            if (last >= 0 && joined.get(last).to() >= span.from()) {
                joined.set(
                        last,
                        new Span(
                                joined.get(last).from(),
                                Math.max(joined.get(last).to(), span.to())));
            } else {
                joined.add(span);
            }
        }
        return List.copyOf(joined);
    }
}
