package org.shica.internal.data.clean;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.shica.Timeline;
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
        return new Reader(source.open());
    }

    private boolean isWide() {
        return Projection.isWide(info().channels(), info().samples());
    }

    private record Place(int segment, long first, int firstChannel, int channels) {}

    private final class Reader extends SegmentReader {
        private final Map<Thread, Chunk> latest = new WeakHashMap<>();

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
            int length = filter.blockLength();
            for (long start = first / length * length; start < first + samples; start += length) {
                Place place = isWide()
                        ? new Place(segment, start, firstChannel, channels)
                        : new Place(segment, start, 0, info().channels());
                Chunk chunk = chunk(place);
                double[] values = chunk.filtered(input(segment));
                long from = Math.max(first, start);
                int count = (int) (Math.min(first + samples, start + length) - from);
                for (int c = 0; c < channels; c++) {
                    int row = (firstChannel + c - place.firstChannel) * chunk.width;
                    int target = at + c * stride + (int) (from - first);
                    System.arraycopy(values, row + (int) (from - chunk.origin), into, target, count);
                }
            }
        }

        private synchronized Chunk chunk(Place place) {
            Chunk chunk = latest.values().stream()
                    .filter(held -> held.place.equals(place))
                    .findAny()
                    .orElseGet(() -> new Chunk(place, length(place.segment), filter));
            latest.put(Thread.currentThread(), chunk);
            return chunk;
        }
    }

    /** Some channels over a block of time and its margins. Threads that need it at once share out its channels. */
    private static final class Chunk {
        private final Place place;
        private final FirFilter filter;
        private final long origin;
        private final int width;
        private final AtomicInteger nextRow = new AtomicInteger();
        private final Row[] rows;
        private double[] values = new double[0];

        Chunk(Place place, long segmentLength, FirFilter filter) {
            this.place = place;
            this.filter = filter;
            origin = Math.max(0, place.first - filter.reach());
            width = (int) (Math.min(segmentLength, place.first + filter.blockLength() + filter.reach()) - origin);
            rows = new Row[place.channels];
            for (int c = 0; c < rows.length; c++) {
                rows[c] = new Row(c * width);
            }
        }

        double[] filtered(ViewReader segment) {
            double[] loaded = load(segment);
            while (nextRow.get() < rows.length) {
                rows[nextRow.getAndIncrement() % rows.length].filterOnce(loaded);
            }
            // This waits for the rows that other threads took.
            for (Row row : rows) {
                row.filterOnce(loaded);
            }
            return loaded;
        }

        private synchronized double[] load(ViewReader segment) {
            if (values.length == 0) {
                double[] raw = new double[Math.multiplyExact(rows.length, width)];
                segment.read(place.firstChannel, rows.length, origin, width, raw, 0, width);
                values = raw;
            }
            return values;
        }

        private final class Row {
            private final int start;
            private boolean done;

            Row(int start) {
                this.start = start;
            }

            synchronized void filterOnce(double[] loaded) {
                if (!done) {
                    int first = start + (int) (place.first - origin);
                    int last = Math.min(start + width, first + filter.blockLength());
                    filter.apply(loaded, start, start + width, first, last);
                    done = true;
                }
            }
        }
    }
}
