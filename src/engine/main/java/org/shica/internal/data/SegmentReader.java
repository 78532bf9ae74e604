package org.shica.internal.data;

import org.shica.ViewReader;

/** A reader on top of another, which serves a block one segment at a time. */
public abstract class SegmentReader implements ViewReader {
    protected final ViewReader inner;
    private final long[] borders;

    /** Takes each segment's first sample, and then the number of samples. */
    protected SegmentReader(ViewReader inner, long[] borders) {
        this.inner = inner;
        this.borders = borders;
    }

    /** Does what {@link #read} does inside one segment, whose own samples {@code first} counts. */
    protected abstract void readSegment(
            int segment, int firstChannel, int channels, long first, int samples, double[] into, int at, int stride);

    @Override
    public final void read(
            int firstChannel, int channels, long first, int samples, double[] into, int offset, int stride) {
        for (int segment = Spans.indexOf(borders, first), done = 0; done < samples; segment++) {
            long from = first + done - borders[segment];
            int count = (int) Math.min(samples - done, length(segment) - from);
            readSegment(segment, firstChannel, channels, from, count, into, offset + done, stride);
            done += count;
        }
    }

    @Override
    public final void close() {
        inner.close();
    }

    protected final long length(int segment) {
        return borders[segment + 1] - borders[segment];
    }

    /** Returns one segment of the reader underneath, if that has the same borders, with its samples counted from 0. */
    protected final ViewReader input(int segment) {
        return (firstChannel, channels, first, samples, into, offset, stride) ->
                inner.read(firstChannel, channels, borders[segment] + first, samples, into, offset, stride);
    }
}
