package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.List;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.data.SegmentReader;

/**
 * A view with a neighbouring sample throughout some spans, for methods that cannot leave samples out.
 *
 * @param spans in order, and apart
 */
record HeldView(ViewSource source, List<Span> spans) implements CleanedView {
    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        long[] borders = info().timeline().borders();
        ViewReader held = (top, height, first, samples, into, at, stride) -> {
            inner.read(top, height, first, samples, into, at, stride);
            for (Span span : spans) {
                int from = at + (int) (Math.max(first, Math.min(first + samples, span.from())) - first);
                int to = at + (int) (Math.max(first, Math.min(first + samples, span.to())) - first);
                if (from < to) {
                    boolean starts = Arrays.binarySearch(borders, span.from()) >= 0 && span.to() < info().samples();
                    inner.read(top, height, starts ? span.to() : span.from() - 1, 1, into, from, stride);
                    for (int row = 0; row < height * stride; row += stride) {
                        Arrays.fill(into, from + row, to + row, into[from + row]);
                    }
                }
            }
        };
        return new SegmentReader(new long[] {0, info().samples()}, whole -> held, inner::close);
    }
}
