package org.shica.internal.reduction.whitened;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.Precision;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stack;
import org.shica.internal.data.TileStore;
import org.shica.internal.data.clean.ViewPipeline;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.data.rows.RemoteRows;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;

/**
 * Where passes read the stacked views from.
 *
 * @param whitening what is still to be done to the rows, if they are the caller's own and only centred
 * @param rounded whether the rows are kept in single precision alone
 */
record Storage(StackedRows rows, @Nullable BlockDiagonal whitening, boolean rounded, String description) {
    /** A copy is quicker to pass over than the caller's memory, and up to this size nobody misses the room. */
    private static final long MAX_SPARE_COPY = 128L << 20;

    private static final String STAGE = "Reducing the recordings";

    /** Returns whether whitened views of this size and origin are kept in single precision alone. */
    static boolean isRounded(Reduced reduced, Presence presence, Precision precision) {
        int m = reduced.views().size();
        boolean nothingLost =
                reduced.views().stream().allMatch(view -> view.info().singlePrecision());
        return (precision == Precision.SINGLE || (precision == Precision.MIXED && nothingLost))
                && presence.isComplete()
                && Passes.suitSingle(m, reduced.components(), reduced.samples())
                && reduced.samples() * m * reduced.components() > Passes.MAX_COPIED;
    }

    /**
     * Uses the views in place if they are large, in memory and need no reduction, and otherwise keeps a copy: on the
     * executors that can read them, unless the reduction has already brought their rows here.
     */
    static Storage of(Reduced reduced, List<ViewSource> sources, boolean rounded, Workers workers, Owner owner) {
        Optional<RemoteViews> remote = RemoteViews.of(reduced.views().stream()
                .map(view -> sources.get(view.inputIndex()))
                .toList());
        if (remote.isPresent() && reduced.views().stream().anyMatch(view -> view.scores() == null)) {
            return onExecutors(stack(reduced, remote.get(), rounded, owner), rounded);
        }
        long bytes =
                8 * reduced.samples() * reduced.components() * reduced.views().size();
        boolean inPlace = bytes > MAX_SPARE_COPY || !Memory.holds(bytes, workers.resources());
        for (ViewReduction view : reduced.views()) {
            inPlace &= sources.get(view.inputIndex()).resident() && view.info().channels() == reduced.components();
        }
        return inPlace ? inPlace(reduced, sources, workers, owner) : copy(reduced, sources, rounded, workers, owner);
    }

    static Storage onExecutors(RemoteRows rows, boolean rounded) {
        return new Storage(rows, null, rounded, "executors");
    }

    Storage blocks(long[] starts, int length) {
        return new Storage(rows.blocks(starts, length), whitening, rounded, description);
    }

    private static RemoteRows stack(Reduced reduced, RemoteViews views, boolean rounded, Owner owner) {
        int[] heights = new int[reduced.views().size()];
        Arrays.fill(heights, reduced.components());
        return views.stack(
                heights,
                i -> {
                    ViewPipeline pipeline = reduced.views().get(i).pipeline();
                    return (view, opened, workers) -> pipeline.rows(opened.own(view.open()), workers);
                },
                rounded,
                owner);
    }

    private static Storage inPlace(Reduced reduced, List<ViewSource> sources, Workers workers, Owner owner) {
        Matrix[] projections =
                reduced.views().stream().map(ViewReduction::projection).toArray(Matrix[]::new);
        int[] channels = new int[projections.length];
        Arrays.fill(channels, reduced.components());
        Samples stack = new Stack(centred(reduced, sources, owner), channels);
        return new Storage(
                new LocalRows(() -> stack, channels.length * reduced.components(), reduced.samples(), workers),
                new BlockDiagonal(projections),
                false,
                "in place");
    }

    private static Storage copy(
            Reduced reduced, List<ViewSource> sources, boolean rounded, Workers workers, Owner owner) {
        int rows = reduced.views().size() * reduced.components();
        TileStore store = owner.own(TileStore.create(rows, reduced.samples(), rounded, workers.resources()));
        boolean allLong = true;
        long held = 0;
        for (ViewReduction view : reduced.views()) {
            allLong &= view.scores() == null && !Projection.isWide(view.info().channels(), reduced.samples());
            held += sources.get(view.inputIndex()).bytesWhileOpen();
        }
        if (allLong && Memory.holds(4 * held, workers.resources())) {
            copyTogether(reduced, sources, store, workers);
        } else {
            copyInTurn(reduced, sources, store, workers);
        }
        return new Storage(
                new LocalRows(() -> store, rows, reduced.samples(), workers),
                null,
                rounded,
                store.onDisk() ? "scratch file" : "memory");
    }

    /** Fills the store from start to end, so that each page of a scratch file is written once. */
    private static void copyTogether(Reduced reduced, List<ViewSource> sources, TileStore store, Workers workers) {
        int rows = reduced.views().size() * reduced.components();
        try (Owner readers = new Owner()) {
            Projection.stacked(
                    centred(reduced, sources, readers),
                    reduced.views().stream().map(ViewReduction::projection).toList(),
                    reduced.samples(),
                    STAGE,
                    workers,
                    (first, count, values, stride) -> write(store, 0, rows, first, count, values, stride));
        }
    }

    /** Has one view open at a time. */
    private static void copyInTurn(Reduced reduced, List<ViewSource> sources, TileStore store, Workers workers) {
        int p = reduced.components();
        int views = reduced.views().size();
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
                view.pipeline().run(reader, 0, reduced.samples(), workers, sink);
            }
        }
        workers.report(STAGE, views, views);
    }

    private static List<ViewReader> centred(Reduced reduced, List<ViewSource> sources, Owner owner) {
        return reduced.views().stream()
                .map(view -> view.statistics()
                        .centring()
                        .apply(owner.own(sources.get(view.inputIndex()).open())))
                .toList();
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
