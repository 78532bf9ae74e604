package org.shica.internal.data.clean;

import java.util.List;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.Spans;

/** A view, described anew, that reads as one value throughout some spans. */
record CensoredView(ViewSource source, ViewInfo info, List<Span> spans, double value) implements CleanedView {

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        ViewReader filler = SegmentReader.constant(value);
        // One read beneath, and not one between each two spans: a regression would be fitted for each.
        ViewReader censored = (channel, channels, first, samples, into, at, stride) -> {
            inner.read(channel, channels, first, samples, into, at, stride);
            for (Span gap : Spans.of(Spans.bits(spans, first, samples), 0)) {
                filler.read(channel, channels, 0, (int) gap.samples(), into, at + (int) gap.from(), stride);
            }
        };
        return new SegmentReader(new long[] {0, info.samples()}, whole -> censored, inner::close);
    }
}
