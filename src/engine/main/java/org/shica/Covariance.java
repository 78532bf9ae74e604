package org.shica;

import org.shica.internal.data.rows.CovarianceSums;

/**
 * The joint covariance of all views' channels, which is all that ShICA-J needs. Give it whole, or build it in one pass
 * from blocks as they arrive. It takes 8 bytes for each pair of channels. Not thread-safe: give each thread its own,
 * and merge them.
 */
public final class Covariance {
    private final CovarianceSums sums;

    private Covariance(CovarianceSums sums) {
        this.sums = sums;
    }

    /** Starts a covariance with no samples, for views with these numbers of channels. */
    public static Covariance empty(int... channels) {
        return new Covariance(CovarianceSums.empty(channels));
    }

    /**
     * Takes a known covariance. The model's means will be 0.
     *
     * @param matrix symmetric, with view 0's channels first; divided by n, not by n − 1
     * @param samples n, the number of samples behind it
     * @param channels the number of channels of each view
     */
    public static Covariance of(double[][] matrix, long samples, int... channels) {
        return new Covariance(CovarianceSums.of(matrix, samples, channels));
    }

    /** Adds a block of samples of every view. Blocks need no centring, and may have any lengths and order. */
    public Covariance add(Views block) {
        block.samples();
        sums.add(block.sources(), Resources.defaults().threads(1));
        return this;
    }

    /** Adds the samples of another covariance of the same views. */
    public Covariance merge(Covariance other) {
        sums.merge(other.sums);
        return this;
    }

    /** Returns the number of samples so far. */
    public long samples() {
        return sums.samples();
    }

    CovarianceSums sums() {
        return sums;
    }
}
