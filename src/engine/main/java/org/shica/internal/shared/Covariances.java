package org.shica.internal.shared;

import java.util.Arrays;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Workers;

/** The covariances C_il of all views' channels over some of the folds, about the mean of those folds. */
final class Covariances {
    private final FoldSums sums;
    private final ChannelLayout layout;
    private final int[] folds;
    private final double samples;
    private final double[] mean;

    /** Views × all channels: each view's means in its own row. */
    private final Block means;

    Covariances(FoldSums sums, int[] folds, Arena arena) {
        this.sums = sums;
        this.folds = folds;
        layout = sums.tiles().layout();
        samples =
                Arrays.stream(folds).mapToLong(sums.tiles().folds()::samplesIn).sum();
        mean = sums.tiles().mean(folds);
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

    /** Returns the diagonal of C_ii. */
    double[] variances(int view) {
        double[] variances = new double[layout.channels(view)];
        double[] entry = new double[1];
        for (int c = 0; c < variances.length; c++) {
            for (int fold : folds) {
                sums.within(fold, view).rows(c, 1).columns(c, 1).read(entry, 0);
                variances[c] += entry[0] / samples;
            }
            variances[c] -= Math.pow(mean[layout.offset(view) + c], 2);
        }
        return variances;
    }

    /** Returns C_ii. */
    Matrix within(int view) {
        int channels = layout.channels(view);
        double[] total = new double[channels * channels];
        double[] part = new double[total.length];
        for (int fold : folds) {
            sums.within(fold, view).read(part, 0);
            Vectors.addScaled(total, 1 / samples, part);
        }
        double[] own = Arrays.copyOfRange(mean, layout.offset(view), layout.offset(view + 1));
        for (int r = 0; r < channels; r++) {
            for (int c = 0; c < channels; c++) {
                total[r * channels + c] -= own[r] * own[c];
            }
        }
        return new Matrix(channels, channels, total);
    }

    /** Sets {@code product} to the rows times B, where (B w)_i is the mean over l ≠ i of C_il w_l. */
    void between(Block rows, Block product, Workers workers) {
        double factor = 1 / (samples * (layout.views() - 1));
        sums.multiply(folds, factor, rows, product, workers);
        sums.multiplyWithin(folds, -factor, rows, 1, product);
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

    /** Returns each view's columns of some rows times its C_ii. */
    Matrix within(Matrix rows) {
        try (Arena arena = newArena()) {
            Block left = arena.copyOf(rows);
            Block product = arena.block(rows.rows(), rows.columns());
            sums.multiplyWithin(folds, 1 / samples, left, 0, product);
            centre(left, product, false);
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
