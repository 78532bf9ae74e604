package org.shica.internal.data.clean;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
final class RegressedView implements CleanedView {
    private final ViewSource source;
    private final List<Design> designs;
    private final List<Lazy<Coefficients>> coefficients;

    RegressedView(ViewSource source, List<Design> designs) {
        this.source = source;
        this.designs = designs;
        coefficients = oneForEachSegment();
    }

    @Override
    public ViewSource source() {
        return source;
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
        return new Reader(source.open());
    }

    private <T> List<Lazy<T>> oneForEachSegment() {
        return Stream.generate(Lazy<T>::new).limit(designs.size()).toList();
    }

    private static final class Lazy<T> {
        private @Nullable T value;

        synchronized T get(Supplier<T> make) {
            if (value == null) {
                value = make.get();
            }
            return value;
        }
    }

    private final class Reader extends SegmentReader {
        private final List<Lazy<Regression>> regressions = oneForEachSegment();

        Reader(ViewReader inner) {
            super(inner, info().timeline().borders());
        }

        @Override
        protected void readSegment(
                int segment,
                int firstChannel,
                int channels,
                long first,
                int samples,
                double[] into,
                int at,
                int stride) {
            Design design = designs.get(segment);
            ViewReader input = input(segment);
            int all = info().channels();
            if (design.present() == 0) {
                input.read(firstChannel, channels, first, samples, into, at, stride);
            } else if (samples == design.samples()) {
                readWhole(segment, firstChannel, channels, into, at, stride);
            } else if (Projection.isWide(all, info().samples())) {
                readThroughWhole(segment, firstChannel, channels, (int) first, samples, into, at, stride);
            } else {
                Regression regression = regression(segment);
                Coefficients fit = coefficients
                        .get(segment)
                        .get(() -> regression.fit(input, all, all, Projection.longBlock(all, design.samples())));
                input.read(firstChannel, channels, first, samples, into, at, stride);
                regression.subtract(fit, firstChannel, channels, (int) first, samples, into, at, stride);
            }
        }

        private void readWhole(int segment, int firstChannel, int channels, double[] into, int at, int stride) {
            int length = designs.get(segment).samples();
            input(segment).read(firstChannel, channels, 0, length, into, at, stride);
            ViewReader block = (top, rows, first, samples, tile, offset, pitch) -> {
                for (int r = 0; r < rows; r++) {
                    System.arraycopy(into, at + (top + r) * stride + (int) first, tile, offset + r * pitch, samples);
                }
            };
            Regression regression = regression(segment);
            Coefficients fit = regression.fit(block, channels, Regression.tileHeight(length), length);
            regression.subtract(fit, 0, channels, 0, length, into, at, stride);
        }

        private void readThroughWhole(
                int segment,
                int firstChannel,
                int channels,
                int first,
                int samples,
                double[] into,
                int at,
                int stride) {
            int length = designs.get(segment).samples();
            int height = Projection.wideBlock(channels, length);
            double[] whole = new double[height * length];
            for (int top = 0; top < channels; top += height) {
                int rows = Math.min(height, channels - top);
                readWhole(segment, firstChannel + top, rows, whole, 0, length);
                for (int r = 0; r < rows; r++) {
                    System.arraycopy(whole, r * length + first, into, at + (top + r) * stride, samples);
                }
            }
        }

        private Regression regression(int segment) {
            return regressions.get(segment).get(designs.get(segment)::regression);
        }
    }
}
