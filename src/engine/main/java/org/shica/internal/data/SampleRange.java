package org.shica.internal.data;

import java.util.List;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/**
 * A view with some of its samples left out.
 *
 * @param kept spans of the source, in order and apart
 */
public record SampleRange(ViewSource source, ViewInfo info, List<Span> kept) implements DerivedView {
    public static SampleRange inside(ViewSource source, long from, long to) {
        requireRange(source.info(), from, to, to > from);
        return of(source, List.of(new Span(from, to)));
    }

    public static SampleRange outside(ViewSource source, long from, long to) {
        long samples = source.info().samples();
        requireRange(source.info(), from, to, to - from < samples);
        return of(source, List.of(new Span(0, from), new Span(to, samples)));
    }

    /** Takes spans inside the source, in order and apart. */
    public static SampleRange of(ViewSource source, List<Span> spans) {
        List<Span> kept = spans.stream().filter(span -> span.samples() > 0).toList();
        ViewInfo whole = source.info();
        Confounds confounds = Confounds.join(kept.stream()
                .map(span -> whole.confounds().slice(span.from(), span.to()))
                .toList());
        return new SampleRange(
                source, whole.withTimeline(whole.timeline().select(kept)).withConfounds(confounds), kept);
    }

    @Override
    public ViewReader open() {
        return new SegmentReader(source.open(), Spans.borders(kept.stream().mapToLong(Span::samples))) {
            @Override
            protected void readSegment(
                    int span, int channel, int channels, long first, int samples, double[] into, int at, int stride) {
                inner.read(channel, channels, kept.get(span).from() + first, samples, into, at, stride);
            }
        };
    }

    private static void requireRange(ViewInfo whole, long from, long to, boolean leavesSome) {
        if (from < 0 || to < from || to > whole.samples() || !leavesSome) {
            throw new InvalidInputException("Samples " + from + " to " + to + " cannot be cut from " + whole
                    + ". Give a range inside it that leaves some samples.");
        }
    }
}
