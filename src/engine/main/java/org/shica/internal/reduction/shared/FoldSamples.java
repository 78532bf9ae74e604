package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/** All that the shared reduction asks of the samples, wherever they are. Threads may ask at once. */
interface FoldSamples {
    Folds folds();

    ChannelLayout layout();

    /** Returns a fold's sum of each channel. */
    double[] sums(int fold);

    /** Puts a fold's sum of x xᵀ into the lower triangles of zeros: one of all channels, or one for each view. */
    void sumSquares(int fold, Block[] targets, Workers workers);

    /** Sets {@code product} to factor × rows × the sum over some folds of x_i x_lᵀ, for all pairs of two views. */
    void multiplyBetween(int[] which, double factor, Block rows, Block product, Workers workers);

    /** Returns each view's filters times its samples, for consecutive tiles. */
    Matrix[] filter(Matrix filters, int firstTile, int endTile, Workers workers);

    /** Returns each channel's mean over some folds. */
    default double[] mean(int... which) {
        double[] mean = new double[layout().total()];
        double count = Arrays.stream(which).mapToLong(folds()::samplesIn).sum();
        Arrays.stream(which).forEach(fold -> Vectors.addScaled(mean, 1 / count, sums(fold)));
        return mean;
    }
}
