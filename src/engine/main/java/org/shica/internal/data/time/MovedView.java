package org.shica.internal.data.time;

import java.util.ArrayList;
import java.util.List;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.DerivedView;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.Spans;

/**
 * A view whose segments are each read some samples ahead, so that a late subject is on time.
 *
 * @param ahead for each segment
 */
public record MovedView(ViewSource source, ViewInfo info, List<Interpolation> ahead) implements DerivedView {
    /**
     * Moves a view.
     *
     * @param late by how many samples, in each run
     * @param leavesGaps whether what is then lacking at the ends is missing, or holds the nearest sample
     */
    public static ViewSource of(ViewSource view, double[] late, boolean leavesGaps) {
        if (Vectors.maxAbs(late) == 0) {
            return view;
        }
        Timeline stored = view.info().timeline();
        long[] borders = stored.borders();
        List<Interpolation> ahead = new ArrayList<>();
        List<Span> missing = new ArrayList<>();
        for (int s = 0; s + 1 < borders.length; s++) {
            double samples = late[stored.segments().get(s).run()];
            Interpolation interpolation = Interpolation.ahead(samples);
            Span segment = new Span(borders[s], borders[s + 1]);
            long lacking = leavesGaps ? Math.round(samples) : 0;
            ahead.add(interpolation);
            missing.add(within(new Span(segment.from(), segment.from() - lacking), segment));
            missing.add(within(new Span(segment.to() - lacking, segment.to()), segment));
            stored.missing().stream()
                    .map(gap -> within(gap, segment))
                    .filter(gap -> gap.samples() > 0)
                    // A gap at an end is held beyond it, as any value is.
                    .map(gap -> new Span(
                            gap.from() == segment.from()
                                    ? segment.from()
                                    : interpolation.drawingOn(gap).from(),
                            gap.to() == segment.to()
                                    ? segment.to()
                                    : interpolation.drawingOn(gap).to()))
                    .forEach(gap -> missing.add(within(gap, segment)));
        }
        List<Timeline.Event> events = stored.events().stream()
                .map(event -> {
                    int s = Math.max(0, Math.min(ahead.size() - 1, Spans.indexOf(borders, (long) event.onset())));
                    return event.shifted(-late[stored.segments().get(s).run()]);
                })
                .toList();
        return new MovedView(
                view,
                view.info().withTimeline(new Timeline(stored.samplingRate(), stored.segments(), events, missing)),
                ahead);
    }

    @Override
    public boolean resident() {
        return false;
    }

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        long[] borders = info.timeline().borders();
        return new SegmentReader(
                borders, s -> reader(inner, new Span(borders[s], borders[s + 1]), ahead.get(s)), inner::close);
    }

    private ViewReader reader(ViewReader inner, Span segment, Interpolation interpolation) {
        return (top, height, first, samples, into, at, stride) -> {
            Span wanted = new Span(first, first + samples).shifted(segment.from());
            Span read = interpolation.reach(wanted, segment);
            int width = (int) read.samples();
            // Not staged, since the readers beneath and above may be.
            double[] stored = new double[Math.multiplyExact(height, width)];
            inner.read(top, height, read.from(), width, stored, 0, width);
            int start = (int) (wanted.from() - read.from());
            for (int c = 0; c < height; c++) {
                for (int t = 0; t < samples; t++) {
                    into[at + c * stride + t] =
                            interpolation.at(stored, c * width + start + t, c * width, (c + 1) * width);
                }
            }
            for (Span gap : Spans.of(Spans.bits(info.timeline().missing(), wanted.from(), samples), 0)) {
                SegmentReader.MISSING.read(top, height, 0, (int) gap.samples(), into, at + (int) gap.from(), stride);
            }
        };
    }

    private static Span within(Span span, Span segment) {
        return new Span(Math.max(span.from(), segment.from()), Math.min(span.to(), segment.to()));
    }
}
