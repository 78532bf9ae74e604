package org.shica.internal.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.Elementwise;
import org.shica.internal.runtime.Workers;

/**
 * Each fold's sums of products, taken once. Those within a view always exist as matrices. Those between views do if
 * the channels are few next to the samples; if not, a product with them is one pass over the samples.
 */
final class FoldSums {
    /** A pass over all folds is cut into this many tasks, whatever the number of threads. */
    private static final int TASKS = 4;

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
                        ? layout.part(joint[fold].rows(layout.offset(i), layout.channels(i)), i)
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
        Arrays.stream(targets).forEach(Elementwise::mirror);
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

    /** Sets {@code product} to factor × rows × the sum over some folds of x_i x_lᵀ, for all pairs of two views. */
    void multiplyBetween(int[] which, double factor, Block rows, Block product, Workers workers) {
        if (joint.length > 0) {
            for (int k = 0; k < which.length; k++) {
                Blas.gemm(factor, rows, joint[which[k]], k == 0 ? 0 : 1, product);
            }
            multiplyWithin(which, -factor, rows, 1, product);
            return;
        }
        int[] visited = Arrays.stream(which)
                .flatMap(fold -> IntStream.range(folds.firstTile(fold), folds.firstTile(fold + 1)))
                .toArray();
        // The folds' own fits already run side by side.
        int tasks = which.length < Folds.COUNT ? 1 : Math.min(visited.length, TASKS);
        try (Arena scratch = newArena()) {
            Block[] parts = new Block[tasks];
            workers.forEach("", tasks, (task, slot) -> {
                parts[task] = scratch.block(layout.total(), rows.rows());
                pass(
                        Arrays.copyOfRange(visited, task * visited.length / tasks, (task + 1) * visited.length / tasks),
                        factor,
                        rows,
                        parts[task],
                        workers);
            });
            for (int task = 1; task < tasks; task++) {
                Elementwise.add(1, parts[task], parts[0]);
            }
            Elementwise.copy(parts[0].transposed(), product);
        }
    }

    /**
     * Adds to each view's rows of the sum its samples times the other views' outputs. The products have the few vectors
     * as their columns, since BLAS packs the samples faster that way round.
     */
    private void pass(int[] visited, double factor, Block rows, Block sum, Workers workers) {
        int m = layout.views();
        try (Arena scratch = newArena();
                SampleTiles.Cursor cursor = tiles.new Cursor()) {
            Block outputs = scratch.block((m + 1) * folds.width(), rows.rows());
            for (int t : visited) {
                workers.checkCancelled();
                Block tile = cursor.tile(t).transposed();
                int length = tile.rows();
                Block total = outputs.rows(m * folds.width(), length);
                Elementwise.scale(0, total);
                for (int i = 0; i < m; i++) {
                    Block own = outputs.rows(i * folds.width(), length);
                    Blas.multiply(layout.part(tile, i), layout.part(rows, i).transposed(), own);
                    Elementwise.add(1, own, total);
                }
                // The last views are the likeliest to be in the cache still.
                for (int i = m - 1; i >= 0; i--) {
                    Block own = outputs.rows(i * folds.width(), length);
                    Elementwise.add(-1, total, own);
                    Blas.gemm(
                            -factor,
                            layout.part(tile, i).transposed(),
                            own,
                            1,
                            sum.rows(layout.offset(i), layout.channels(i)));
                }
            }
        }
    }

    /** Sets {@code product} to beta times itself plus the like product with each view's own sums alone. */
    void multiplyWithin(int[] which, double factor, Block rows, double beta, Block product) {
        for (int i = 0; i < layout.views(); i++) {
            for (int k = 0; k < which.length; k++) {
                Blas.gemm(
                        factor, layout.part(rows, i), within[which[k]][i], k == 0 ? beta : 1, layout.part(product, i));
            }
        }
    }
}
