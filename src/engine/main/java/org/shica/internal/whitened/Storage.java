package org.shica.internal.whitened;

import static org.shica.internal.kernel.Kernels.TILE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stack;
import org.shica.internal.data.TileStore;
import org.shica.internal.linalg.BlockDiagonal;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Memory;
import org.shica.internal.runtime.Owner;
import org.shica.internal.runtime.Workers;

/**
 * Where passes read the stacked views from.
 *
 * @param rows gives each thread its way to read them
 * @param whitening what is still to be done to the rows, if they are the caller's own and only centred
 */
record Storage(Supplier<Samples> rows, @Nullable BlockDiagonal whitening, String description) {
    /** A copy is quicker to pass over than the caller's memory, and up to this size nobody misses the room. */
    private static final long LARGEST_SPARE_COPY = 128L << 20;

    private static final String STAGE = "Reducing the views";

    /** Uses the views in place if they are large, in memory and need no reduction, and otherwise keeps a copy. */
    static Storage of(Reduced reduced, List<ViewSource> sources, Workers workers, Owner owner) {
        long bytes =
                8 * reduced.samples() * reduced.components() * reduced.views().size();
        boolean inPlace = bytes > LARGEST_SPARE_COPY || !Memory.holds(bytes, workers.resources());
        for (ViewReduction view : reduced.views()) {
            inPlace &= sources.get(view.inputIndex()).resident() && view.info().channels() == reduced.components();
        }
        return inPlace ? inPlace(reduced, sources, owner) : copy(reduced, sources, workers, owner);
    }

    private static Storage inPlace(Reduced reduced, List<ViewSource> sources, Owner owner) {
        List<ViewReader> readers = new ArrayList<>();
        Matrix[] projections = new Matrix[reduced.views().size()];
        for (ViewReduction view : reduced.views()) {
            projections[readers.size()] = view.projection();
            readers.add(view.statistics()
                    .centring()
                    .apply(owner.own(sources.get(view.inputIndex()).open())));
        }
        int[] channels = new int[projections.length];
        Arrays.fill(channels, reduced.components());
        Samples stack = new Stack(readers, channels);
        return new Storage(() -> stack, new BlockDiagonal(projections), "in place");
    }

    private static Storage copy(Reduced reduced, List<ViewSource> sources, Workers workers, Owner owner) {
        int p = reduced.components();
        int views = reduced.views().size();
        TileStore store = owner.own(TileStore.create(views * p, reduced.samples(), workers.resources()));
        for (int i = 0; i < views; i++) {
            workers.report(STAGE, i, views);
            ViewReduction view = reduced.views().get(i);
            int firstRow = i * p;
            Projection.Sink sink =
                    (first, count, values, stride) -> write(store, firstRow, p, first, count, values, stride);
            Matrix scores = view.scores();
            if (scores != null) {
                sink.accept(0, scores.columns(), scores.data(), scores.columns());
                continue;
            }
            try (ViewReader reader = sources.get(view.inputIndex()).open()) {
                ViewReader centred = view.statistics().centring().apply(reader);
                Projection.of(centred, view.projection(), 0, reduced.samples(), workers, sink);
            }
        }
        workers.report(STAGE, views, views);
        return new Storage(() -> store, null, store.onDisk() ? "scratch file" : "memory");
    }

    /** Gathers each tile first if it goes to disk, where every write is a system call. */
    private static void write(
            TileStore store, int firstRow, int rows, long first, int count, double[] values, int stride) {
        if (!store.onDisk()) {
            store.write(firstRow, rows, first, count, values, 0, stride);
            return;
        }
        double[] tile = new double[rows * TILE];
        for (int from = 0; from < count; from += TILE) {
            int part = Math.min(TILE, count - from);
            for (int r = 0; r < rows; r++) {
                System.arraycopy(values, r * stride + from, tile, r * TILE, part);
            }
            store.write(firstRow, rows, first + from, part, tile, 0, TILE);
        }
    }
}
