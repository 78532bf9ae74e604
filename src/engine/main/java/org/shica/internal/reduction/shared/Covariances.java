package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/** The covariances C_il of all views' channels over some of the folds, about the mean of those folds. */
final class Covariances {
    private final FoldSums sums;
    private final ChannelLayout layout;
    private final int[] folds;
    private final double samples;
    private final double[] mean;

    /** Views × all channels: each view's means in its own row. */
    private final Block means;

    private final Block ones;

    Covariances(FoldSums sums, int[] folds, Arena arena) {
        this.sums = sums;
        this.folds = folds;
        layout = sums.tiles().layout();
        samples =
                Arrays.stream(folds).mapToLong(sums.tiles().folds()::samplesIn).sum();
        mean = sums.tiles().mean(folds);
        double[] filled = new double[layout.maxChannels()];
        Arrays.fill(filled, 1);
        ones = arena.copyOf(Matrix.of(filled));
        means = arena.block(layout.views(), layout.total());
        for (int i = 0; i < layout.views(); i++) {
            means.rows(i, 1).columns(layout.offset(i), layout.channels(i)).write(mean, layout.offset(i));
        }
    }

    ChannelLayout layout() {
        return layout;
    }

    Arena newArena() {
        return sums.newArena();
    }

    /** Returns each channel's mean. Nobody writes to it. */
    double[] mean() {
        return mean;
    }

    /** Returns each channel's variance, 1 × all channels. */
    Matrix variances() {
        try (Arena arena = newArena()) {
            Block squares = arena.block(1, layout.total());
            for (int i = 0; i < layout.views(); i++) {
                for (int fold : folds) {
                    Elementwise.add(1 / samples, sums.within(fold, i).diagonal(), layout.part(squares, i));
                }
            }
            return Arena.read(squares).plus(-1, Matrix.of(mean).scaledColumns(mean));
        }
    }

    /** Sets a block to (1 − ridge) C_ii + ridge I. */
    void regularised(int view, double ridge, Block into) {
        Elementwise.copy(sums.within(folds[0], view), into);
        for (int k = 1; k < folds.length; k++) {
            Elementwise.add(1, sums.within(folds[k], view), into);
        }
        Block own = layout.part(means.rows(view, 1), view);
        Blas.gemm(ridge - 1, own.transposed(), own, (1 - ridge) / samples, into);
        Elementwise.add(ridge, ones.columns(0, into.rows()), into.diagonal());
    }

    /** Sets {@code product} to the rows times B, where (B w)_i is the mean over l ≠ i of C_il w_l. */
    void between(Block rows, Block product, Workers workers) {
        sums.multiplyBetween(folds, 1 / (samples * (layout.views() - 1)), rows, product, workers);
        centre(rows, product, true);
    }

    /** Returns rows × B. */
    Matrix between(Matrix rows, Workers workers) {
        try (Arena arena = newArena()) {
            Block product = arena.block(rows.rows(), rows.columns());
            between(arena.copyOf(rows), product, workers);
            return Arena.read(product);
        }
    }

    /** Sets {@code product} to each view's columns of some rows times its C_ii. */
    void within(Block rows, Block product) {
        sums.multiplyWithin(folds, 1 / samples, rows, 0, product);
        centre(rows, product, false);
    }

    /** Returns each view's columns of some rows times its C_ii. */
    Matrix within(Matrix rows) {
        try (Arena arena = newArena()) {
            Block product = arena.block(rows.rows(), rows.columns());
            within(arena.copyOf(rows), product);
            return Arena.read(product);
        }
    }

    /** Takes out the product of the channels' means with the mean outputs: the other views', or the view's own. */
    private void centre(Block rows, Block product, boolean others) {
        try (Arena arena = newArena()) {
            Block outputs = arena.block(rows.rows(), layout.views());
            Blas.multiply(rows, means.transposed(), outputs);
            if (others) {
                outputs.write(ofOthers(Arena.read(outputs)).data(), 0);
            }
            Blas.gemm(-1, outputs, means, 1, product);
        }
    }

    /** Takes a column for each view, and returns for each the mean of the other columns. */
    static Matrix ofOthers(Matrix byView) {
        double[] totals = new double[byView.rows()];
        Arrays.setAll(totals, a -> Vectors.sum(byView.row(a)));
        return Matrix.of(
                byView.rows(), byView.columns(), (a, i) -> (totals[a] - byView.get(a, i)) / (byView.columns() - 1));
    }
}
