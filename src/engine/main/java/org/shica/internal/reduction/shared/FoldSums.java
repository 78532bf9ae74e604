package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.BlockSum;
import org.shica.internal.data.rows.StackedRows;

/**
 * Each fold's sums of the channels and of their products, taken once, from which those of any folds add up. Products
 * within a view are kept. Those between views are kept too, or else a product with them is one pass over the samples.
 */
final class FoldSums {
    /** The sums of the channels follow those of the products, in a column that keeps the rows on cache lines. */
    private static final int PADDING = 16;

    /** No block of samples is longer. */
    private static final int MAX_BLOCK = 1 << 13;

    private final StackedRows rows;
    private final Folds folds;
    private final ChannelLayout layout;
    private final boolean joint;
    private final Arena arena;

    /** By fold, with a row for each of all the channels. */
    private final Block[] sums;

    FoldSums(
            StackedRows rows,
            Folds folds,
            ChannelLayout layout,
            boolean joint,
            Optional<IntFunction<Matrix>> known,
            Arena arena,
            Workers workers) {
        this.rows = rows;
        this.folds = folds;
        this.layout = layout;
        this.joint = joint;
        this.arena = arena;
        int total = layout.total();
        int width = joint ? total : layout.maxChannels();
        int[] borders = joint
                ? new int[] {0, total}
                : IntStream.rangeClosed(0, layout.views()).map(layout::offset).toArray();
        BlockSum squares = new BlockSum(
                total, total, (width / PADDING + 1) * PADDING, (double) total * width, (block, ones, sum, work) -> {
                    for (int k = 1; k < borders.length; k++) {
                        Block own = block.rows(borders[k - 1], borders[k] - borders[k - 1]);
                        Block target = sum.rows(borders[k - 1], own.rows());
                        Blas.syrk(1, own, 1, target.columns(0, own.rows()));
                        Blas.gemm(1, own, ones.rows(0, own.columns()), 1, target.columns(width, 1));
                    }
                });
        Block ones = arena.copyOf(Matrix.of(MAX_BLOCK, 1, (t, only) -> 1));
        sums = new Block[folds.count()];
        Arrays.setAll(sums, fold -> arena.block(total, squares.columns()));
        workers.forWork(squares.flops() * rows.samples()).forEach("Summing the folds", sums.length, (fold, slot) -> {
            if (known.isPresent()) {
                sums[fold].columns(0, total + 1).write(known.get().apply(fold).data(), 0);
                return;
            }
            samplesOf(fold).addTo(sums[fold], squares, ones, workers);
            for (int k = 1; k < borders.length; k++) {
                int size = borders[k] - borders[k - 1];
                Elementwise.mirror(sums[fold].rows(borders[k - 1], size).columns(0, size));
            }
        });
    }

    ChannelLayout layout() {
        return layout;
    }

    long samples(int... which) {
        return Arrays.stream(which)
                .mapToLong(fold -> folds.span(fold).samples())
                .sum();
    }

    /** Returns a fold's sum of each channel, as a row. */
    Block totals(int fold) {
        return sums[fold]
                .columns(joint ? layout.total() : layout.maxChannels(), 1)
                .transposed();
    }

    /** Returns a view's sum over a fold of x xᵀ. */
    Block within(int fold, int view) {
        return sums[fold]
                .rows(layout.offset(view), layout.channels(view))
                .columns(joint ? layout.offset(view) : 0, layout.channels(view));
    }

    /** Sets {@code product} to factor × filters × the sum over some folds of x_i x_lᵀ, for all pairs of two views. */
    void multiplyBetween(int[] which, double factor, Block filters, Block product, Workers workers) {
        if (joint) {
            for (int k = 0; k < which.length; k++) {
                Blas.gemm(factor, filters, sums[which[k]].columns(0, layout.total()), k == 0 ? 0 : 1, product);
            }
            multiplyWithin(which, -factor, filters, 1, product);
            return;
        }
        BlockSum between = between(layout, filters.rows(), factor);
        // Fits without a fold already run side by side, so only the fit on all folds shares them out.
        int tasks = which.length == folds.count() ? which.length : 1;
        try (Arena scratch = arena.sibling()) {
            Block[] parts = new Block[tasks];
            workers.forEach("", tasks, (task, slot) -> {
                parts[task] = scratch.block(between.rows(), between.columns());
                (tasks == 1 ? samplesOf(which) : samplesOf(which[task])).addTo(parts[task], between, filters, workers);
            });
            for (int task = 1; task < tasks; task++) {
                Elementwise.add(1, parts[task], parts[0]);
            }
            Elementwise.copy(parts[0].transposed(), product);
        }
    }

    /** Sets {@code product} to beta times itself plus the like product with each view's own sums alone. */
    void multiplyWithin(int[] which, double factor, Block filters, double beta, Block product) {
        for (int i = 0; i < layout.views(); i++) {
            for (int k = 0; k < which.length; k++) {
                Blas.gemm(
                        factor,
                        layout.part(filters, i),
                        within(which[k], i),
                        k == 0 ? beta : 1,
                        layout.part(product, i));
            }
        }
    }

    private StackedRows samplesOf(int... which) {
        return rows.select(
                Stretches.of(Arrays.stream(which).mapToObj(folds::span).toList()));
    }

    /** Each view's samples times the other views' outputs. */
    private static BlockSum between(ChannelLayout layout, int count, double factor) {
        int m = layout.views();
        return new BlockSum(
                layout.total(), layout.total(), count, 4.0 * layout.total() * count, (block, filters, sum, work) -> {
                    Block outputs = work.block((m + 1) * count, block.columns());
                    Block total = outputs.rows(m * count, count);
                    total.clear();
                    for (int i = 0; i < m; i++) {
                        BlockSum.filter(
                                layout.part(filters, i),
                                block.rows(layout.offset(i), layout.channels(i)),
                                outputs.rows(i * count, count));
                        Elementwise.add(1, outputs.rows(i * count, count), total);
                    }
                    // The last views are the likeliest to be in the cache still.
                    for (int i = m - 1; i >= 0; i--) {
                        Block own = outputs.rows(i * count, count);
                        Elementwise.add(-1, total, own);
                        BlockSum.addProduct(
                                -factor,
                                block.rows(layout.offset(i), layout.channels(i)),
                                own.transposed(),
                                sum.rows(layout.offset(i), layout.channels(i)));
                    }
                });
    }
}
