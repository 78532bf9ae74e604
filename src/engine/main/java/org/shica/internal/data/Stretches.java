package org.shica.internal.data;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Confounds;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.ViewReader;

/**
 * These samples of a recording, in this order: a fold, a resample, a thinned part or a crop. Stretches may repeat.
 * Empty ones are dropped, and those that follow on in the recording become one. Samples before 0 were not recorded, so
 * a stretch of them is a {@link #gap}. Immutable.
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
        long end = 0;
        for (Span span : spans) {
            if (span.samples() > 0) {
                if (span.from() != end || end == 0) {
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

    /** Returns a stretch of so many missing samples. */
    public static Span gap(long samples) {
        return new Span(-samples, 0);
    }

    /** Returns the wanted samples, with gaps for those outside a run. A run's own span, shifted, moves it in time. */
    public static List<Span> window(Span wanted, Span run) {
        long from = Math.min(Math.max(wanted.from(), run.from()), wanted.to());
        long to = Math.max(Math.min(wanted.to(), run.to()), from);
        return List.of(gap(from - wanted.from()), new Span(from, to), gap(wanted.to() - to));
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
        Spans.visit(
                positions, first, count, (k, skipped, done, part) -> visitor.visit(starts[k] + skipped, done, part));
    }

    /** Takes stretches of the joined samples, and returns where those lie in the recording. */
    public Stretches select(Stretches ofJoined) {
        List<Span> pieces = new ArrayList<>();
        for (Span span : ofJoined.spans()) {
            if (span.from() < 0) {
                pieces.add(span);
            } else {
                visit(span.from(), span.samples(), (start, done, count) -> pieces.add(new Span(start, start + count)));
            }
        }
        return of(pieces);
    }

    /** Takes the recording's missing samples, and returns those of the joined samples. */
    public BitSet missing(BitSet stored) {
        BitSet joined = new BitSet();
        visit(0, samples(), (start, done, count) -> {
            if (start < 0) {
                joined.set(Math.toIntExact(done), Math.toIntExact(done + count));
            } else if (start < stored.length()) {
                stored.get((int) start, (int) Math.min(start + count, stored.length())).stream()
                        .forEach(t -> joined.set(Math.toIntExact(done + t)));
            }
        });
        return joined;
    }

    /** Reads the joined samples, with NaN in the gaps. Closing the result closes the recording's reader. */
    public ViewReader reader(ViewReader stored) {
        return new SegmentReader(
                positions,
                k -> starts[k] < 0 ? SegmentReader.MISSING : SegmentReader.from(stored, starts[k]),
                stored::close);
    }

    public Confounds confounds(Confounds stored) {
        return Confounds.join(spans().stream()
                .map(span -> span.from() < 0 ? Confounds.none(span.samples()) : stored.slice(span.from(), span.to()))
                .toList());
    }

    /** Carries the recording's events and missing spans over to the joined samples, which form these segments. */
    public Timeline timeline(Timeline stored, List<Segment> segments) {
        List<Event> events = new ArrayList<>();
        List<Span> missing = new ArrayList<>();
        visit(0, samples(), (start, done, count) -> {
            stored.events().stream()
                    .filter(event -> start >= 0 && event.onset() >= (double) start)
                    .filter(event -> event.onset() < (double) (start + count))
                    .forEach(event -> events.add(event.shifted((double) (done - start))));
            for (Span gap : start < 0 ? List.of(new Span(start, 0)) : stored.missing()) {
                missing.add(
                        new Span(Math.max(gap.from(), start), Math.min(gap.to(), start + count)).shifted(done - start));
            }
        });
        return new Timeline(stored.samplingRate(), segments, events, missing);
    }
}
