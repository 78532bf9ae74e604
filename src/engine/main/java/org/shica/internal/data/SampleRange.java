package org.shica.internal.data;

import java.util.List;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/**
 * A view with some of its samples left out: its first {@code head} samples are the source's first, and the others lie
 * {@code gap} further on in the source.
 */
public record SampleRange(ViewSource source, ViewInfo info, long head, long gap) implements ViewSource {
    public static SampleRange inside(ViewSource source, long from, long to) {
        return new SampleRange(source, describe(source.info(), from, to, true), 0, from);
    }

    public static SampleRange outside(ViewSource source, long from, long to) {
        return new SampleRange(source, describe(source.info(), from, to, false), from, to - from);
    }

    @Override
    public long bytesWhileOpen() {
        return source.bytesWhileOpen();
    }

    @Override
    public boolean resident() {
        return source.resident();
    }

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        return new ViewReader() {
            @Override
            public void read(
                    int firstChannel, int channels, long first, int samples, double[] into, int offset, int stride) {
                int before = (int) Math.max(0, Math.min(samples, head - first));
                if (before > 0) {
                    inner.read(firstChannel, channels, first, before, into, offset, stride);
                }
                if (before < samples) {
                    inner.read(
                            firstChannel,
                            channels,
                            first + before + gap,
                            samples - before,
                            into,
                            offset + before,
                            stride);
                }
            }

            @Override
            public void close() {
                inner.close();
            }
        };
    }

    private static ViewInfo describe(ViewInfo whole, long from, long to, boolean inside) {
        if (from < 0 || to < from || to > whole.samples() || to - from == (inside ? 0 : whole.samples())) {
            throw new InvalidInputException("Samples " + from + " to " + to + " cannot be cut from " + whole
                    + ". Give a range inside it that leaves some samples.");
        }
        List<Span> kept =
                inside ? List.of(new Span(from, to)) : List.of(new Span(0, from), new Span(to, whole.samples()));
        Confounds confounds = Confounds.join(kept.stream()
                .map(span -> whole.confounds().slice(span.from(), span.to()))
                .toList());
        return whole.withTimeline(whole.timeline().select(kept)).withConfounds(confounds);
    }
}
