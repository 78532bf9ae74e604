package org.shica.internal.data.clean;

import java.util.List;
import java.util.function.IntFunction;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.data.Projection;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.clean.Regression.Coefficients;

/**
 * A view whose regressors are taken out as it is read, each segment on its own.
 *
 * <p>A block that holds a whole segment is fitted on the spot, which is how wide views are read. A long view is read
 * once more, the first time, and its coefficients are kept.
 */
record RegressedView(ViewSource source, List<Design> designs, List<Lazy<Coefficients>> coefficients)
        implements CleanedView {
    RegressedView(ViewSource source, List<Design> designs) {
        this(source, designs, Lazy.several(designs.size()));
    }

    @Override
    public long bytesWhileOpen() {
        return source.bytesWhileOpen()
                + designs.stream()
                        .mapToLong(design -> (long) Double.BYTES * design.regressors() * design.samples())
                        .sum();
    }

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        long[] borders = info().timeline().borders();
        List<Lazy<Regression>> regressions = Lazy.several(designs.size());
        IntFunction<ViewReader> segments = s -> {
            ViewReader input = SegmentReader.from(inner, borders[s]);
            Design design = designs.get(s);
            return design.present() == 0
                    ? input
                    : new Residuals(input, info(), regressions.get(s).get(design::regression), coefficients.get(s));
        };
        return new SegmentReader(borders, segments, inner::close);
    }

    /** One segment, less its fit. */
    private record Residuals(ViewReader input, ViewInfo view, Regression regression, Lazy<Coefficients> kept)
            implements ViewReader {
        @Override
        public void read(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
            int all = view.channels();
            int length = regression.basis().columns();
            if (samples == length) {
                input.read(channel, channels, 0, length, into, at, stride);
                ViewReader block = (top, rows, from, count, tile, offset, pitch) ->
                        copyRows(into, at + top * stride + (int) from, stride, rows, count, tile, offset, pitch);
                Coefficients fit = regression.fit(block, channels, Regression.tileHeight(length), length);
                regression.subtract(fit, 0, channels, 0, length, into, at, stride);
            } else if (Projection.isWide(all, view.samples())) {
                int height = Projection.wideBlock(channels, length);
                double[] whole = new double[height * length];
                for (int top = 0; top < channels; top += height) {
                    int rows = Math.min(height, channels - top);
                    read(channel + top, rows, 0, length, whole, 0, length);
                    copyRows(whole, (int) first, length, rows, samples, into, at + top * stride, stride);
                }
            } else {
                Coefficients fit = kept.get(() -> regression.fit(input, all, all, Projection.longBlock(all, length)));
                input.read(channel, channels, first, samples, into, at, stride);
                regression.subtract(fit, channel, channels, (int) first, samples, into, at, stride);
            }
        }
    }

    private static void copyRows(
            double[] from, int start, int pitch, int rows, int count, double[] into, int at, int stride) {
        for (int r = 0; r < rows; r++) {
            System.arraycopy(from, start + r * pitch, into, at + r * stride, count);
        }
    }
}
