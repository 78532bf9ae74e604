package org.shica.internal.shared;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Resources;
import org.shica.ViewReader;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.DoubleStore;
import org.shica.internal.blas.FloatMatrix;
import org.shica.internal.blas.NativeArray;
import org.shica.internal.blas.NativeMatrix;
import org.shica.internal.blas.ScratchFile;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Memory;
import org.shica.internal.runtime.PerThread;
import org.shica.internal.runtime.Workers;

/** All views' channels, one view below the other, in tiles of time: in memory if they fit, or else in a scratch file. */
final class SampleTiles implements AutoCloseable {
    private final Folds folds;
    private final ChannelLayout layout;
    private final boolean single;
    private final DoubleStore store;

    /** Each fold's sum of each channel. */
    private final Matrix sums;

    /** What one thread needs to get at tiles. */
    final class Cursor implements AutoCloseable {
        private final Arena arena = new Arena(single);
        private @Nullable NativeArray copy;

        /** Returns a tile, channels × samples, which is valid until the next call. */
        Block tile(int tile) {
            if (store instanceof NativeArray array) {
                return array.packed(index(tile, 0), layout.total(), folds.width())
                        .columns(0, folds.length(tile));
            }
            if (copy == null) {
                copy = arena.array(layout.total(), folds.width());
            }
            double[] row = new double[folds.width()];
            for (int c = 0; c < layout.total(); c++) {
                store.read(index(tile, c), row, 0, row.length);
                copy.write((long) c * row.length, row, 0, row.length);
            }
            return copy.all().columns(0, folds.length(tile));
        }

        @Override
        public void close() {
            arena.close();
        }
    }

    /** Makes room for the samples, which are rounded to single precision if the arithmetic is. */
    SampleTiles(Folds folds, ChannelLayout layout, boolean single, Resources resources) {
        this.folds = folds;
        this.layout = layout;
        this.single = single;
        sums = new Matrix(Folds.COUNT, layout.total());
        long length = index(folds.tiles(), 0);
        if (!Memory.holds(length * (single ? Float.BYTES : Double.BYTES), resources)) {
            store = ScratchFile.create(resources.scratch(), length, single);
        } else {
            store = single ? new FloatMatrix(length, 1) : new NativeMatrix(length, 1);
        }
    }

    /** Reads the views. Those that take memory while open are never open together. */
    void load(List<SharedView> views, Workers workers) {
        boolean light = views.stream().allMatch(view -> view.source().bytesWhileOpen() == 0);
        Workers team = workers.forWork(20.0 * folds.samples() * layout.total());
        Workers outer = light ? team : workers.serial();
        Workers inner = light ? workers.serial() : team;
        int span = views.stream()
                .mapToInt(view -> view.span(0, view.kept().length))
                .max()
                .orElseThrow();
        PerThread<double[]> buffers = new PerThread<>(team, () -> new double[Math.multiplyExact(span, folds.width())]);
        outer.forEach("Reading the recordings", views.size(), (i, outerSlot) -> {
            try (ViewReader reader = views.get(i).source().open()) {
                inner.forEach(
                        "",
                        Folds.COUNT,
                        (fold, innerSlot) ->
                                load(i, views.get(i), reader, fold, buffers.get(light ? outerSlot : innerSlot)));
            }
        });
    }

    private void load(int index, SharedView view, ViewReader reader, int fold, double[] values) {
        int channels = layout.channels(index);
        double[] ones = new double[folds.width()];
        Arrays.fill(ones, 1);
        for (int tile = folds.firstTile(fold); tile < folds.firstTile(fold + 1); tile++) {
            int count = folds.length(tile);
            view.read(reader, 0, channels, folds.start(tile), count, values, folds.width());
            for (int c = 0; c < channels; c++) {
                sums.add(fold, layout.offset(index) + c, Vectors.dot(values, c * folds.width(), ones, 0, count));
            }
            store.write(index(tile, layout.offset(index)), values, 0, channels * folds.width());
        }
    }

    Folds folds() {
        return folds;
    }

    ChannelLayout layout() {
        return layout;
    }

    /** Returns each channel's mean over some folds. */
    double[] mean(int... which) {
        double[] mean = new double[layout.total()];
        double count = Arrays.stream(which).mapToLong(folds::samplesIn).sum();
        Arrays.stream(which).forEach(fold -> Vectors.addScaled(mean, 1 / count, sums.row(fold)));
        return mean;
    }

    /** Returns each view's filters times its samples, for consecutive tiles. */
    Matrix[] filter(Matrix filters, int firstTile, int endTile, Workers workers) {
        int p = filters.rows();
        int count = Math.toIntExact(folds.start(endTile) - folds.start(firstTile));
        Matrix[] rows = new Matrix[layout.views()];
        Arrays.setAll(rows, i -> new Matrix(p, count));
        Workers team = workers.forWork(2.0 * filters.data().length * count);
        try (Arena arena = new Arena(single);
                PerThread<Cursor> cursors = new PerThread<>(team, Cursor::new, Cursor::close)) {
            Block left = arena.copyOf(filters);
            PerThread<NativeArray> products = new PerThread<>(team, () -> arena.array(p, folds.width()));
            team.forEach("", endTile - firstTile, (k, slot) -> {
                Block tile = cursors.get(slot).tile(firstTile + k);
                Block product = products.get(slot).packed(0, p, tile.columns());
                for (int i = 0; i < rows.length; i++) {
                    Blas.multiply(
                            left.columns(layout.offset(i), layout.channels(i)),
                            tile.rows(layout.offset(i), layout.channels(i)),
                            product);
                    rows[i].setBlock(
                            0, (int) (folds.start(firstTile + k) - folds.start(firstTile)), Arena.read(product));
                }
            });
        }
        return rows;
    }

    private long index(int tile, int channel) {
        return ((long) tile * layout.total() + channel) * folds.width();
    }

    @Override
    public void close() {
        store.close();
    }
}
