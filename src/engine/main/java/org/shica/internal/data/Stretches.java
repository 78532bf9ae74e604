package org.shica.internal.data;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Timeline.Span;

/**
 * These samples of a recording, in this order: a fold, a resample, a thinned part or a crop. Stretches may repeat.
 * Empty ones are dropped, and those that follow on in the recording become one. Immutable.
 */
public final class Stretches implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Each stretch's first sample in the recording. */
    private final long[] starts;

    /** Where each stretch starts among the joined samples, and then their number. */
    private final long[] positions;

    /** Takes part of a stretch: its first sample in the recording, how many samples came before it, and its length. */
    public interface Visitor {
        void visit(long start, long done, long count);
    }

    private Stretches(long[] starts, long[] positions) {
        this.starts = starts;
        this.positions = positions;
    }

    public static Stretches of(List<Span> spans) {
        long[] starts = new long[spans.size()];
        long[] positions = new long[spans.size() + 1];
        int count = 0;
        long end = Long.MIN_VALUE;
        for (Span span : spans) {
            if (span.samples() > 0) {
                if (span.from() != end) {
                    starts[count++] = span.from();
                    positions[count] = positions[count - 1];
                }
                positions[count] += span.samples();
                end = span.to();
            }
        }
        return new Stretches(Arrays.copyOf(starts, count), Arrays.copyOf(positions, count + 1));
    }

    /** Returns the samples {@code from} to {@code to} − 1. */
    public static Stretches of(long from, long to) {
        return of(List.of(new Span(from, to)));
    }

    /** Returns blocks of one length. */
    public static Stretches blocks(long[] starts, long length) {
        return of(Arrays.stream(starts)
                .mapToObj(start -> new Span(start, start + length))
                .toList());
    }

    public long samples() {
        return positions[starts.length];
    }

    public List<Span> spans() {
        return IntStream.range(0, starts.length)
                .mapToObj(k -> new Span(starts[k], starts[k] + positions[k + 1] - positions[k]))
                .toList();
    }

    /** Visits the pieces that make up some of the joined samples. */
    public void visit(long first, long count, Visitor visitor) {
        int found = Arrays.binarySearch(positions, first);
        long done = 0;
        for (int k = found >= 0 ? found : -found - 2; done < count; k++) {
            long part = Math.min(count - done, positions[k + 1] - first - done);
            visitor.visit(starts[k] + first + done - positions[k], done, part);
            done += part;
        }
    }

    /** Takes stretches of the joined samples, and returns where those lie in the recording. */
    public Stretches select(Stretches ofJoined) {
        List<Span> pieces = new ArrayList<>();
        for (Span span : ofJoined.spans()) {
            visit(span.from(), span.samples(), (start, done, count) -> pieces.add(new Span(start, start + count)));
        }
        return of(pieces);
    }

    /** Takes marked samples of the recording, and returns where those lie among the joined samples. */
    public BitSet marks(BitSet marked) {
        BitSet joined = new BitSet();
        visit(0, samples(), (start, done, count) -> {
            // Samples after the last mark may lie beyond what an int counts.
            if (start < marked.length()) {
                marked.get((int) start, (int) Math.min(start + count, marked.length())).stream()
                        .forEach(t -> joined.set(Math.toIntExact(done + t)));
            }
        });
        return joined;
    }
}
