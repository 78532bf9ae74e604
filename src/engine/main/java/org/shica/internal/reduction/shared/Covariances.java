package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Workers;

/** The covariances C_il of all views' channels over some of the folds, about the mean of those folds. */
final class Covariances {
    private final FoldSums sums;
    private final ChannelLayout layout;
    private final int[] folds;
    private final double[] shares;
    private final double samples;
    private final Arena arena;
    private final Block mean;
    private final Block ones;

    /** Takes each view's share of those folds' samples. */
    Covariances(FoldSums sums, int[] folds, double[] shares, Arena arena) {
        this.sums = sums;
        this.folds = folds;
        this.shares = shares;
        this.arena = arena;
        layout = sums.layout();
        samples = (double) sums.samples(folds);
        ones = arena.copyOf(Matrix.of(1, layout.maxChannels(), (only, c) -> 1));
        mean = arena.block(1, layout.total());
        Arrays.stream(folds).forEach(fold -> Elementwise.add(1 / samples, sums.totals(fold), mean));
    }

    ChannelLayout layout() {
        return layout;
    }

    double share(int view) {
        return shares[view];
    }

    /** Returns the mean of each of a view's channels, as a row. */
    Matrix mean(int view) {
        return layout.read(mean, view);
    }

    /** Returns the variance of each of a view's channels. */
    double[] variances(int view) {
        try (Arena scratch = arena.sibling()) {
            Block squares = scratch.block(1, layout.channels(view));
            Arrays.stream(folds)
                    .forEach(fold ->
                            Elementwise.add(1 / samples, sums.within(fold, view).diagonal(), squares));
            return Matrix.of(squares)
                    .plus(-1, mean(view).scaledColumns(mean(view).data()))
                    .data();
        }
    }

    /** Sets a block to (1 − ridge) C_ii + ridge I. */
    void regularised(int view, double ridge, Block into) {
        Elementwise.copy(sums.within(folds[0], view), into);
        for (int k = 1; k < folds.length; k++) {
            Elementwise.add(1, sums.within(folds[k], view), into);
        }
        Block own = layout.part(mean, view);
        Blas.gemm(ridge - 1, own.transposed(), own, (1 - ridge) / samples, into);
        Elementwise.add(ridge, ones.columns(0, into.rows()), into.diagonal());
    }

    /** Sets {@code product} to the rows times B, where (B w)_i is the mean over l ≠ i of C_il w_l. */
    void between(Block rows, Block product, Workers workers) {
        sums.multiplyBetween(folds, 1 / (samples * (layout.views() - 1)), rows, product, workers);
        centre(rows, product, true);
    }

    /** Sets {@code product} to each view's columns of some rows times its C_ii. */
    void within(Block rows, Block product) {
        sums.multiplyWithin(folds, 1 / samples, rows, 0, product);
        centre(rows, product, false);
    }

    /** Takes out the product of the channels' means with the mean outputs: the other views', or the view's own. */
    private void centre(Block rows, Block product, boolean others) {
        try (Arena scratch = arena.sibling()) {
            Block outputs = scratch.block(layout.views(), rows.rows());
            for (int i = 0; i < layout.views(); i++) {
                Blas.multiply(layout.part(mean, i), layout.part(rows, i).transposed(), outputs.rows(i, 1));
            }
            if (others) {
                outputs.write(ofOthers(Matrix.of(outputs)).data(), 0);
            }
            for (int i = 0; i < layout.views(); i++) {
                Blas.gemm(-1, outputs.rows(i, 1).transposed(), layout.part(mean, i), 1, layout.part(product, i));
            }
        }
    }

    /** Takes a row for each view, and returns for each the mean of the other rows. */
    static Matrix ofOthers(Matrix byView) {
        double[] totals = new double[byView.columns()];
        Arrays.setAll(totals, a -> Vectors.sum(byView.column(a)));
        return Matrix.of(
                byView.rows(), byView.columns(), (i, a) -> (totals[a] - byView.get(i, a)) / (byView.rows() - 1));
    }
}
