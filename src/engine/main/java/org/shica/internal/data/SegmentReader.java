package org.shica.internal.data;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.shica.ViewReader;

/**
 * Readers one after another in time, as one.
 *
 * @param borders each segment's first sample, and then the number of samples
 * @param segments gives a segment's reader, which counts its samples from 0 and is never closed
 */
public record SegmentReader(long[] borders, IntFunction<ViewReader> segments, Runnable onClose) implements ViewReader {
    public static final ViewReader MISSING = constant(Double.NaN);

    public static ViewReader constant(double value) {
        return (channel, channels, first, samples, into, at, stride) -> {
            for (int c = 0; c < channels; c++) {
                Arrays.fill(into, at + c * stride, at + c * stride + samples, value);
            }
        };
    }

    /** Returns a reader's samples from one on, counted from 0. Closing the result does not close the reader. */
    public static ViewReader from(ViewReader reader, long start) {
        return (channel, channels, first, samples, into, at, stride) ->
                reader.read(channel, channels, start + first, samples, into, at, stride);
    }

    @Override
    public void read(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
        Objects.checkFromIndexSize(first, samples, borders[borders.length - 1]);
        Spans.visit(
                borders,
                first,
                samples,
                (segment, skipped, done, count) -> segments.apply(segment)
                        .read(channel, channels, skipped, (int) count, into, at + (int) done, stride));
    }

    @Override
    public void close() {
        onClose.run();
    }
}
