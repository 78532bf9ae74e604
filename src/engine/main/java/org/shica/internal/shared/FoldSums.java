package org.shica.internal.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.NativeArray;
import org.shica.internal.runtime.Workers;

/**
 * Each fold's sums of products, taken once. Those within a view always exist as matrices. Those between views do if
 * the channels are few next to the samples; if not, a product with them is one fused pass over the samples.
 */
final class FoldSums {
    /** A pass is cut into this many tasks for each fold, whatever the number of threads. */
    private static final int TASKS_PER_FOLD = 2;

    private final SampleTiles tiles;
    private final Folds folds;
    private final ChannelLayout layout;
    private final Arena arena;

    /** By fold and view. */
    private final Block[][] within;

    /** By fold, of all channels; empty if they are not kept. */
    private final Block[] joint;

    FoldSums(SampleTiles tiles, boolean keepJoint, Arena arena, Workers workers) {
        this.tiles = tiles;
        this.arena = arena;
        folds = tiles.folds();
        layout = tiles.layout();
        within = new Block[Folds.COUNT][layout.views()];
        joint = new Block[keepJoint ? Folds.COUNT : 0];
        double flops = (double) folds.samples() * layout.total() * (keepJoint ? layout.total() : layout.maxChannels());
        workers.forWork(flops).forEach("Summing the folds", Folds.COUNT, (fold, slot) -> sum(fold, workers));
    }

    private void sum(int fold, Workers workers) {
        if (joint.length > 0) {
            joint[fold] = arena.block(layout.total(), layout.total());
        }
        Arrays.setAll(
                within[fold],
                i -> joint.length > 0
                        ? columnsOf(i, joint[fold].rows(layout.offset(i), layout.channels(i)))
                        : arena.block(layout.channels(i), layout.channels(i)));
        Block[] targets = joint.length > 0 ? new Block[] {joint[fold]} : within[fold];
        try (SampleTiles.Cursor cursor = tiles.new Cursor()) {
            for (int t = folds.firstTile(fold); t < folds.firstTile(fold + 1); t++) {
                workers.checkCancelled();
                Block tile = cursor.tile(t);
                for (int i = 0; i < targets.length; i++) {
                    Blas.syrk(1, tile.rows(layout.offset(i), targets[i].rows()), 1, targets[i]);
                }
            }
        }
        Arrays.stream(targets).forEach(Arena::mirror);
    }

    SampleTiles tiles() {
        return tiles;
    }

    /** Returns an arena of the sums' precision, which the caller closes. */
    Arena newArena() {
        return arena.sibling();
    }

    /** Returns a view's sum over a fold of x xᵀ. */
    Block within(int fold, int view) {
        return within[fold][view];
    }

    /** Sets {@code product} to factor × rows × the sum over some folds of x xᵀ, where x is all views' channels. */
    void multiply(int[] which, double factor, Block rows, Block product, Workers workers) {
        if (joint.length > 0) {
            for (int k = 0; k < which.length; k++) {
                Blas.gemm(factor, rows, joint[which[k]], k == 0 ? 0 : 1, product);
            }
            return;
        }
        int[] visited = Arrays.stream(which)
                .flatMap(fold -> IntStream.range(folds.firstTile(fold), folds.firstTile(fold + 1)))
                .toArray();
        if (which.length < Folds.COUNT) {
            // The folds' fits are the ones that run side by side.
            pass(visited, factor, rows, product, workers);
            return;
        }
        int tasks = Math.min(visited.length, TASKS_PER_FOLD * Folds.COUNT);
        double[] total = workers.sum("", tasks, rows.rows() * rows.columns(), (partial, task, slot) -> {
            try (Arena scratch = newArena()) {
                Block part = scratch.block(rows.rows(), rows.columns());
                pass(
                        Arrays.copyOfRange(visited, task * visited.length / tasks, (task + 1) * visited.length / tasks),
                        factor,
                        rows,
                        part,
                        workers);
                part.read(partial, 0);
            }
        });
        product.write(total, 0);
    }

    /** Both products with a tile are taken while it is in the cache. */
    private void pass(int[] visited, double factor, Block rows, Block product, Workers workers) {
        try (Arena scratch = newArena();
                SampleTiles.Cursor cursor = tiles.new Cursor()) {
            NativeArray outputs = scratch.array(rows.rows(), folds.maxLength());
            for (int k = 0; k < visited.length; k++) {
                workers.checkCancelled();
                Block tile = cursor.tile(visited[k]);
                Block output = outputs.packed(0, rows.rows(), tile.columns());
                Blas.multiply(rows, tile, output);
                Blas.gemm(factor, output, tile.transposed(), k == 0 ? 0 : 1, product);
            }
        }
    }

    /** Sets {@code product} to beta times itself plus the like product with each view's own sums alone. */
    void multiplyWithin(int[] which, double factor, Block rows, double beta, Block product) {
        for (int i = 0; i < layout.views(); i++) {
            for (int k = 0; k < which.length; k++) {
                Blas.gemm(factor, columnsOf(i, rows), within[which[k]][i], k == 0 ? beta : 1, columnsOf(i, product));
            }
        }
    }

    private Block columnsOf(int view, Block stacked) {
        return stacked.columns(layout.offset(view), layout.channels(view));
    }
}
