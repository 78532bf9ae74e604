package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * Each fold's sums of products, taken once. Those within a view always exist as matrices. Those between views do if
 * the channels are few next to the samples; if not, a product with them is one pass over the samples.
 */
final class FoldSums {
    private final FoldSamples tiles;
    private final Folds folds;
    private final ChannelLayout layout;
    private final Arena arena;

    /** By fold and view. */
    private final Block[][] within;

    /** By fold, of all channels; empty if they are not kept. */
    private final Block[] joint;

    FoldSums(FoldSamples tiles, boolean keepJoint, Arena arena, Workers workers) {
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
        tiles.sumSquares(fold, targets, workers);
        Arrays.stream(targets).forEach(Elementwise::mirror);
    }

    FoldSamples tiles() {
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
        } else {
            tiles.multiplyBetween(which, factor, rows, product, workers);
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
