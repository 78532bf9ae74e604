package org.shica.formats.internal.signal;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.shica.ViewReader;
import org.shica.formats.internal.io.ByteReader;

/** Reads blocks of a signal through a cache-sized buffer, with as few reads of the store as its layout allows. */
final class SignalReader implements ViewReader {
    private static final int BUFFER = 1 << 19;

    /** Reading across a gap of up to this many bytes costs less than another system call. */
    private static final int GAP = 4096;

    /** The samples transposed at a time, so that the cache lines they touch stay in the first-level cache. */
    private static final int TILE = 64;

    private static final int CACHE_LINE = 64;

    /** There are as many buffers as threads ever read at once, however many files are open. */
    private static final Queue<ByteBuffer> SPARE_BUFFERS = new ConcurrentLinkedQueue<>();

    private final Signal signal;
    private final ByteReader bytes;
    private final long[] offsets;
    private final NumberType type;

    /** Where a block goes: channel {@code c} starts at {@code values[origin + c * stride]}. */
    private record Target(double[] values, long origin, int stride) {
        int index(int channel, int sample) {
            return (int) (origin + (long) channel * stride + sample);
        }
    }

    SignalReader(Signal signal, ByteReader bytes) {
        this.signal = signal;
        this.bytes = bytes;
        this.offsets = signal.offsets();
        this.type = signal.numbers().type();
    }

    @Override
    public void read(
            int firstChannel, int channels, long firstSample, int samples, double[] into, int offset, int stride) {
        Objects.checkFromIndexSize(firstChannel, channels, signal.channels());
        Objects.checkFromIndexSize(firstSample, samples, signal.samples());
        ByteBuffer buffer = borrowBuffer().order(signal.numbers().order());
        try {
            for (int done = 0; done < samples; ) {
                long sample = firstSample + done;
                int count = (int) Math.min(
                        Math.min(samples - done, BUFFER / type.width()),
                        signal.blocks().remaining(sample));
                long position = signal.blocks().position(sample, signal.sampleStride());
                Target target = new Target(into, offset + done - (long) firstChannel * stride, stride);
                for (int c = firstChannel, end = firstChannel + channels; c < end; ) {
                    c = signal.samplesAdjacent()
                            ? readChannels(position, c, end, count, buffer, target)
                            : readSamples(position, c, end, count, buffer, target);
                }
                done += count;
            }
        } finally {
            SPARE_BUFFERS.add(buffer);
        }
    }

    /** Reads channels whose samples are adjacent, as many as one read covers, and returns the next channel. */
    private int readChannels(long position, int first, int limit, int samples, ByteBuffer buffer, Target target) {
        int length = samples * type.width();
        int end = endOfNeighbours(first, limit, length, BUFFER);
        bytes.read(position + offsets[first], buffer.clear().limit(distance(first, end - 1) + length));
        for (int c = first; c < end; c++) {
            decode(buffer, distance(first, c), type.width(), c, 0, samples, target);
        }
        return end;
    }

    /** Reads a group of neighbouring channels that are stored sample by sample, and returns the next channel. */
    private int readSamples(long position, int first, int limit, int samples, ByteBuffer buffer, Target target) {
        int end = endOfNeighbours(first, limit, type.width(), BUFFER / TILE);
        int span = distance(first, end - 1) + type.width();
        boolean dense = signal.sampleStride() - span <= GAP;
        // An odd number of cache lines keeps the samples of one channel in different sets of the cache.
        int pitch = dense ? (int) signal.sampleStride() : ((span + CACHE_LINE - 1) / CACHE_LINE | 1) * CACHE_LINE;
        for (int done = 0; done < samples; ) {
            int count = Math.min(samples - done, BUFFER / pitch);
            long start = position + offsets[first] + done * signal.sampleStride();
            buffer.clear();
            if (dense) {
                bytes.read(start, buffer.limit((count - 1) * pitch + span));
            } else {
                for (int t = 0; t < count; t++) {
                    bytes.read(
                            start + t * signal.sampleStride(),
                            buffer.limit(t * pitch + span).position(t * pitch));
                }
            }
            for (int t = 0; t < count; t += TILE) {
                for (int c = first; c < end; c++) {
                    decode(
                            buffer,
                            t * pitch + distance(first, c),
                            pitch,
                            c,
                            done + t,
                            Math.min(TILE, count - t),
                            target);
                }
            }
            done += count;
        }
        return end;
    }

    private void decode(ByteBuffer buffer, int at, int step, int channel, int sample, int count, Target target) {
        int index = target.index(channel, sample);
        type.decode(buffer, at, step, count, target.values, index);
        signal.calibration().apply(channel, target.values, index, count);
    }

    /** Returns the end of the channels, of {@code length} bytes each, that lie close together within a span. */
    private int endOfNeighbours(int first, int limit, int length, int span) {
        int end = first + 1;
        while (end < limit
                && offsets[end] - offsets[end - 1] - length <= GAP
                && offsets[end] - offsets[first] + length <= span) {
            end++;
        }
        return end;
    }

    private int distance(int from, int to) {
        return (int) (offsets[to] - offsets[from]);
    }

    private static ByteBuffer borrowBuffer() {
        ByteBuffer spare = SPARE_BUFFERS.poll();
        return spare != null ? spare : ByteBuffer.allocateDirect(BUFFER);
    }

    @Override
    public void close() {
        bytes.close();
    }
}
