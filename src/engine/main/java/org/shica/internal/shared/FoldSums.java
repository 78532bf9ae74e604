package org.shica.internal.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.NativeArray;
import org.shica.internal.blas.ThinProducts;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.runtime.Workers;

/**
 * Each fold's sums of products, taken once. Those within a view always exist as matrices. Those between views do if
 * the channels are few next to the samples; if not, a product with them is one fused pass over the samples.
 */
final class FoldSums {
    /** A pass over all folds is cut into this many tasks, whatever the number of threads. */
    private static final int TASKS = 4;

    /** A product with this many rows of a covariance is small enough for BLAS to take without packing. */
    private static final int SLICE = 48;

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
        Matrix operator = Arena.read(rows).scaled(factor);
        // The folds' own fits already run side by side.
        int tasks = which.length < Folds.COUNT ? 1 : Math.min(visited.length, TASKS);
        double[] total = workers.sum(
                "",
                tasks,
                operator.data().length,
                (partial, task, slot) -> pass(
                        Arrays.copyOfRange(visited, task * visited.length / tasks, (task + 1) * visited.length / tasks),
                        operator,
                        partial,
                        workers));
        product.write(total, 0);
    }

    /** Both products with a tile are taken while it is in the cache. */
    private void pass(int[] visited, Matrix operator, double[] product, Workers workers) {
        try (ThinProducts products = new ThinProducts(operator.rows(), layout.total(), folds.width(), arena.single());
                SampleTiles.Cursor cursor = tiles.new Cursor()) {
            products.operator().write(0, operator.data(), 0, product.length);
            for (int k = 0; k < visited.length; k++) {
                workers.checkCancelled();
                NativeArray array = cursor.array(visited[k]);
                products.project(array, cursor.start(visited[k]), folds.length(visited[k]));
                products.accumulate(array, cursor.start(visited[k]), folds.length(visited[k]), k > 0);
            }
            products.sum().read(0, product, 0, product.length);
        }
    }

    /** Sets {@code product} to beta times itself plus the like product with each view's own sums alone. */
    void multiplyWithin(int[] which, double factor, Block rows, double beta, Block product) {
        for (int i = 0; i < layout.views(); i++) {
            for (int k = 0; k < which.length; k++) {
                for (int from = 0; from < layout.channels(i); from += SLICE) {
                    int count = Math.min(SLICE, layout.channels(i) - from);
                    Blas.gemm(
                            factor,
                            columnsOf(i, rows).columns(from, count),
                            within[which[k]][i].rows(from, count),
                            k == 0 && from == 0 ? beta : 1,
                            columnsOf(i, product));
                }
            }
        }
    }

    private Block columnsOf(int view, Block stacked) {
        return stacked.columns(layout.offset(view), layout.channels(view));
    }
}
