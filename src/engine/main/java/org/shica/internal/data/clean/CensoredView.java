package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.List;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** A view, described anew, that reads as one value throughout some spans. */
record CensoredView(ViewSource source, ViewInfo info, List<Span> spans, double value) implements CleanedView {

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        return new ViewReader() {
            @Override
            public void read(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
                inner.read(channel, channels, first, samples, into, at, stride);
                for (Span gap : spans) {
                    long from = Math.max(0, gap.from() - first);
                    long to = Math.min(samples, gap.to() - first);
                    for (int c = 0; from < to && c < channels; c++) {
                        Arrays.fill(into, at + c * stride + (int) from, at + c * stride + (int) to, value);
                    }
                }
            }

            @Override
            public void close() {
                inner.close();
            }
        };
    }
}
