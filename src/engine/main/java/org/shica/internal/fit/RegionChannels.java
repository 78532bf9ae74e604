package org.shica.internal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Store;

/**
 * Some channels of every view, read once and then served in any selection: from memory if they fit there, and from a
 * scratch file if not. Views that are in memory anyway are not copied.
 */
final class RegionChannels implements AutoCloseable {
    /** The channels and samples of a block: enough for long reads, whichever way a file lies. */
    private static final int BLOCK = 512;

    private static final int SPAN = 8 * Kernels.TILE;

    /** Long tiles make a channel one copy from memory, or one read from disk. */
    private static final int MAX_TILE = 1 << 14;

    private final List<ViewSource> views;
    private final int[] kept;
    private final @Nullable Store store;

    RegionChannels(List<ViewSource> views, BitSet channels, Workers workers) {
        this.views = views;
        kept = channels.stream().toArray();
        long samples = views.get(0).info().samples();
        long tiles = (samples + MAX_TILE - 1) / MAX_TILE;
        store = kept.length == 0 || views.stream().allMatch(ViewSource::resident)
                ? null
                : new Store(
                        Math.multiplyExact(views.size(), kept.length),
                        samples,
                        (int) ((samples + tiles - 1) / tiles),
                        1,
                        views.stream().allMatch(view -> view.info().singlePrecision()),
                        workers.memory());
        if (store != null) {
            fill(store, workers);
        }
    }

    /** Returns every view with only these channels, which must be among those kept. */
    List<ViewSource> select(int[] channels) {
        return IntStream.range(0, views.size())
                .mapToObj(view -> select(view, channels))
                .toList();
    }

    @Override
    public void close() {
        if (store != null) {
            store.close();
        }
    }

    @SuppressWarnings("UnnecessaryMethodReference") // Closing a reader must not close the store.
    private ViewSource select(int view, int[] channels) {
        ViewSource whole = views.get(view);
        ViewInfo info = whole.info().select(channels);
        Store copy = store;
        if (copy == null) {
            return new Rows(info, whole::open, channels, true);
        }
        int[] rows = Arrays.stream(channels)
                .map(channel -> view * kept.length + Arrays.binarySearch(kept, channel))
                .toArray();
        return new Rows(info, () -> copy::read, rows, !copy.spilled());
    }

    /** Compressed views are decoded side by side only if all that are open at once fit in memory. */
    private void fill(Store copy, Workers workers) {
        boolean together = workers.memory().admitsOpen(views, workers.threads());
        PerThread<double[]> blocks = new PerThread<>(workers, () -> new double[BLOCK * SPAN]);
        try {
            (together ? workers : workers.serial()).forEach("Reading", views.size(), (view, slot) -> {
                ViewSource whole = views.get(view);
                long samples = whole.info().samples();
                try (ViewReader reader = whole.open()) {
                    for (long first = 0; first < samples; first += SPAN) {
                        workers.checkCancelled();
                        int count = (int) Math.min(SPAN, samples - first);
                        copySpan(reader, first, count, blocks.get(slot), copy, view * kept.length);
                    }
                }
            });
        } catch (RuntimeException | Error e) {
            copy.close();
            throw e;
        }
    }

    /** Reads across the channels that are not kept, since a file may store them frame by frame. */
    private void copySpan(ViewReader reader, long first, int count, double[] block, Store copy, int firstRow) {
        for (int c = 0, end = 1; c < kept.length; c = end++) {
            while (end < kept.length && kept[end] - kept[c] < BLOCK) {
                end++;
            }
            reader.read(kept[c], kept[end - 1] - kept[c] + 1, first, count, block, 0, SPAN);
            for (int k = c; k < end; k++) {
                copy.write(firstRow + k, 1, first, count, block, (kept[k] - kept[c]) * SPAN, SPAN);
            }
        }
    }

    /** Some rows of a reader. Neighbours are read in one piece. */
    private record Rows(ViewInfo info, Supplier<ViewReader> whole, int[] rows, boolean resident) implements ViewSource {
        @Override
        public ViewReader open() {
            ViewReader reader = whole.get();
            return new ViewReader() {
                @Override
                public void read(
                        int first, int count, long firstSample, int samples, double[] into, int offset, int stride) {
                    for (int c = 0, end = 1; c < count; c = end++) {
                        while (end < count && rows[first + end] == rows[first + end - 1] + 1) {
                            end++;
                        }
                        reader.read(rows[first + c], end - c, firstSample, samples, into, offset + c * stride, stride);
                    }
                }

                @Override
                public void close() {
                    reader.close();
                }
            };
        }
    }
}
