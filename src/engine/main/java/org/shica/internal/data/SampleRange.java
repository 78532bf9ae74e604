package org.shica.internal.data;

import java.util.List;
import org.shica.InvalidInputException;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** Some stretches of a view, as a view. */
public record SampleRange(ViewSource source, ViewInfo info, Stretches stretches) implements DerivedView {
    public static SampleRange inside(ViewSource source, long from, long to) {
        requireRange(source.info(), from, to, to > from);
        return of(source, List.of(new Span(from, to)));
    }

    public static SampleRange outside(ViewSource source, long from, long to) {
        long samples = source.info().samples();
        requireRange(source.info(), from, to, to - from < samples);
        return of(source, List.of(new Span(0, from), new Span(to, samples)));
    }

    /** Takes spans inside the source, whose samples keep their times. */
    public static SampleRange of(ViewSource source, List<Span> spans) {
        return of(
                source,
                Stretches.of(spans),
                source.info().timeline().select(spans).segments());
    }

    /** Takes any stretches, and the segments that they form. */
    public static SampleRange of(ViewSource source, Stretches stretches, List<Segment> segments) {
        ViewInfo whole = source.info();
        ViewInfo part = whole.withTimeline(stretches.timeline(whole.timeline(), segments))
                .withConfounds(stretches.confounds(whole.confounds()));
        return new SampleRange(source, part, stretches);
    }

    @Override
    public ViewReader open() {
        return stretches.reader(source.open());
    }

    private static void requireRange(ViewInfo whole, long from, long to, boolean leavesSome) {
        if (from < 0 || to < from || to > whole.samples() || !leavesSome) {
            throw new InvalidInputException("Samples " + from + " to " + to + " cannot be cut from " + whole
                    + ". Give a range inside it that leaves some samples.");
        }
    }
}
