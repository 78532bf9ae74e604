package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Resources;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.DoubleStore;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.blas.ScratchFile;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;

/** All views' channels, one view below the other, in tiles of time: in memory if they fit, or else in a scratch file. */
final class SampleTiles implements FoldSamples, AutoCloseable {
    /** A pass over all folds is cut into this many tasks, whatever the number of threads. */
    private static final int TASKS = 4;

    private final Folds folds;
    private final ChannelLayout layout;
    private final boolean single;
    private final DoubleStore store;

    /** Each fold's sum of each channel. */
    private final Matrix sums;

    /** What one thread needs to get at tiles. */
    private final class Cursor implements AutoCloseable {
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

    @Override
    public Folds folds() {
        return folds;
    }

    @Override
    public ChannelLayout layout() {
        return layout;
    }

    @Override
    public double[] sums(int fold) {
        return sums.row(fold);
    }

    @Override
    public void sumSquares(int fold, Block[] targets, Workers workers) {
        try (Cursor cursor = new Cursor()) {
            for (int t = folds.firstTile(fold); t < folds.firstTile(fold + 1); t++) {
                workers.checkCancelled();
                Block tile = cursor.tile(t);
                for (int i = 0; i < targets.length; i++) {
                    Blas.syrk(1, tile.rows(layout.offset(i), targets[i].rows()), 1, targets[i]);
                }
            }
        }
    }

    @Override
    public void multiplyBetween(int[] which, double factor, Block rows, Block product, Workers workers) {
        // Folds of like parity are left out side by side. Both fits start with the other two, and share the fetch from
        // memory.
        int parity = Arrays.stream(which).filter(fold -> fold % 2 == 1).count() * 2 > which.length ? 1 : 0;
        int[] visited = IntStream.concat(
                        Arrays.stream(which).filter(fold -> fold % 2 == parity),
                        Arrays.stream(which).filter(fold -> fold % 2 != parity))
                .flatMap(fold -> IntStream.range(folds.firstTile(fold), folds.firstTile(fold + 1)))
                .toArray();
        // The folds' own fits already run side by side.
        int tasks = which.length < Folds.COUNT ? 1 : Math.min(visited.length, TASKS);
        try (Arena scratch = new Arena(single)) {
            Block[] parts = new Block[tasks];
            workers.forEach("", tasks, (task, slot) -> {
                BetweenViews between = new BetweenViews(layout, rows, folds.width(), scratch);
                try (Cursor cursor = new Cursor()) {
                    for (int k = task * visited.length / tasks; k < (task + 1) * visited.length / tasks; k++) {
                        workers.checkCancelled();
                        between.add(factor, cursor.tile(visited[k]));
                    }
                }
                parts[task] = between.sum();
            });
            for (int task = 1; task < tasks; task++) {
                Elementwise.add(1, parts[task], parts[0]);
            }
            Elementwise.copy(parts[0].transposed(), product);
        }
    }

    @Override
    public Matrix[] filter(Matrix filters, int firstTile, int endTile, Workers workers) {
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
