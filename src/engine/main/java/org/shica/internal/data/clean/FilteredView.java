package org.shica.internal.data.clean;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.data.Projection;
import org.shica.internal.data.SegmentReader;

/**
 * A view that is filtered as it is read, each segment on its own.
 *
 * <p>A filter may be far longer than the blocks that are asked for. So time is cut into chunks that suit the filter,
 * and each thread keeps its latest. Their borders are fixed, so a value does not depend on how it was asked for.
 */
record FilteredView(ViewSource source, FirFilter filter) implements CleanedView {

    @Override
    public long bytesWhileOpen() {
        ViewInfo info = info();
        long longest = info.timeline().segments().stream()
                .mapToLong(Timeline.Segment::samples)
                .max()
                .orElseThrow();
        long width = Math.min(longest, filter.blockLength() + 2L * filter.reach());
        long height = isWide() ? Projection.wideBlock(info.channels(), info.samples()) : info.channels();
        long chunks = Math.min(Runtime.getRuntime().availableProcessors(), 1 + info.samples() / width);
        return source.bytesWhileOpen() + chunks * height * width * Double.BYTES;
    }

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        long[] borders = info().timeline().borders();
        Map<Thread, Chunk> latest = new WeakHashMap<>();
        return new SegmentReader(
                borders, s -> reader(inner, new Span(borders[s], borders[s + 1]), latest), inner::close);
    }

    private boolean isWide() {
        return Projection.isWide(info().channels(), info().samples());
    }

    private ViewReader reader(ViewReader inner, Span segment, Map<Thread, Chunk> latest) {
        return (firstChannel, channels, first, samples, into, at, stride) -> {
            int length = filter.blockLength();
            for (long start = first / length * length; start < first + samples; start += length) {
                Place place = isWide()
                        ? new Place(segment, start, firstChannel, channels)
                        : new Place(segment, start, 0, info().channels());
                Chunk chunk = chunk(place, latest);
                double[] values = chunk.filtered(inner);
                long from = Math.max(first, start);
                int count = (int) (Math.min(first + samples, start + length) - from);
                for (int c = 0; c < channels; c++) {
                    int row = (firstChannel + c - place.firstChannel) * chunk.width;
                    int target = at + c * stride + (int) (from - first);
                    System.arraycopy(values, row + (int) (from - chunk.origin), into, target, count);
                }
            }
        };
    }

    private Chunk chunk(Place place, Map<Thread, Chunk> latest) {
        synchronized (latest) {
            Chunk chunk = latest.values().stream()
                    .filter(held -> held.place.equals(place))
                    .findAny()
                    .orElseGet(() -> new Chunk(place, filter));
            latest.put(Thread.currentThread(), chunk);
            return chunk;
        }
    }

    private record Place(Span segment, long first, int firstChannel, int channels) {}

    /** Some channels over a block of time and its margins. Threads that need it at once share out its channels. */
    private static final class Chunk {
        private final Place place;
        private final FirFilter filter;
        private final long origin;
        private final int width;
        private final AtomicInteger nextRow = new AtomicInteger();
        private final Lazy<double[]> loaded = new Lazy<>();
        private final List<Lazy<double[]>> rows;

        Chunk(Place place, FirFilter filter) {
            this.place = place;
            this.filter = filter;
            origin = Math.max(0, place.first - filter.reach());
            long end = Math.min(place.segment.samples(), place.first + filter.blockLength() + filter.reach());
            width = (int) (end - origin);
            rows = Lazy.several(place.channels);
        }

        double[] filtered(ViewReader view) {
            double[] values = loaded.get(() -> {
                double[] raw = new double[Math.multiplyExact(place.channels, width)];
                view.read(place.firstChannel, place.channels, place.segment.from() + origin, width, raw, 0, width);
                return raw;
            });
            while (nextRow.get() < place.channels) {
                filterOnce(nextRow.getAndIncrement() % place.channels, values);
            }
            // This waits for the rows that other threads took.
            for (int row = 0; row < place.channels; row++) {
                filterOnce(row, values);
            }
            return values;
        }

        private void filterOnce(int row, double[] values) {
            rows.get(row).get(() -> {
                int end = (row + 1) * width;
                int first = row * width + (int) (place.first - origin);
                filter.apply(values, row * width, end, first, Math.min(end, first + filter.blockLength()));
                return values;
            });
        }
    }
}
