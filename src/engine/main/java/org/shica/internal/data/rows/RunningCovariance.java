package org.shica.internal.data.rows;

import java.io.Serializable;
import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;

/**
 * A weighted mean and covariance that take one sample after another, by West's (1979) update, and allocate nothing. A
 * new sample has the weight 1, and multiplies the weight of each earlier one by the retention.
 */
public final class RunningCovariance implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The update is bound by loads and stores of the triangle, so this many samples share one sweep of it. */
    private static final int BATCH = 4;

    private final double[] mean;

    /** Each row is an array of its own, since the JVM vectorises only loops whose arrays share one index. */
    private final double[][] triangle;

    /** The covariance is decay × triangle + Σ shares[j] × gaps[j] gaps[j]ᵀ, over the pending samples j. */
    private final double[][] gaps;

    private final double[] shares = new double[BATCH];
    private double decay = 1;
    private int pending;
    private double weight;
    private double squaredWeight;

    public RunningCovariance(int rows) {
        Memory.require(4L * rows * rows, 0, "The covariance of " + rows + " channels", "use fewer channels");
        mean = new double[rows];
        gaps = new double[BATCH][rows];
        triangle = new double[rows][];
        Arrays.setAll(triangle, r -> new double[r + 1]);
    }

    /** Adds a sample, whose values must be finite. */
    public void add(double[] sample, double retention) {
        double earlier = retention * weight;
        weight = earlier + 1;
        squaredWeight = retention * retention * squaredWeight + 1;
        double share = 1 / weight;
        double kept = earlier / weight;
        double[] gap = gaps[pending];
        for (int r = 0; r < mean.length; r++) {
            gap[r] = sample[r] - mean[r];
            mean[r] += share * gap[r];
        }
        shares[pending++] = share;
        for (int j = 0; j < pending; j++) {
            shares[j] *= kept;
        }
        decay *= kept;
        if (pending == BATCH) {
            sweep();
        }
    }

    /** Adds other samples at the weights that they have, by the pairwise update of Chan, Golub and LeVeque. */
    public void merge(double[] otherMean, Matrix.Entries covariance, double otherWeight, double otherSquaredWeight) {
        if (otherWeight == 0) {
            return;
        }
        sweep();
        double share = otherWeight / (weight + otherWeight);
        double kept = weight / (weight + otherWeight);
        double[] gap = new double[mean.length];
        for (int r = 0; r < mean.length; r++) {
            gap[r] = otherMean[r] - mean[r];
            mean[r] += share * gap[r];
            for (int c = 0; c <= r; c++) {
                triangle[r][c] = kept * triangle[r][c] + share * (covariance.at(r, c) + kept * gap[r] * gap[c]);
            }
        }
        weight += otherWeight;
        squaredWeight += otherSquaredWeight;
    }

    public double[] mean() {
        return mean.clone();
    }

    /** Returns an entry, divided by the weight. Asking changes no bit of any later answer. */
    public double covariance(int row, int column) {
        int r = Math.max(row, column);
        int c = Math.min(row, column);
        double value = decay * triangle[r][c];
        for (int j = 0; j < pending; j++) {
            value += shares[j] * gaps[j][r] * gaps[j][c];
        }
        return value;
    }

    /** Returns the sum of the samples' weights. */
    public double weight() {
        return weight;
    }

    /** Returns the sum of the squares of their weights. */
    public double squaredWeight() {
        return squaredWeight;
    }

    /** Returns how many samples of equal weight would give as small an error (Kish, 1965). */
    public long effectiveSamples() {
        return weight == 0 ? 0 : Math.round(weight * (weight / squaredWeight));
    }

    private void sweep() {
        for (int r = 0; r < triangle.length; r++) {
            addTwo(triangle[r], decay, shares[0] * gaps[0][r], gaps[0], shares[1] * gaps[1][r], gaps[1]);
            addTwo(triangle[r], 1, shares[2] * gaps[2][r], gaps[2], shares[3] * gaps[3][r], gaps[3]);
        }
        Arrays.fill(shares, 0);
        decay = 1;
        pending = 0;
    }

    /** The JVM does not vectorise a loop with a much longer body. */
    private static void addTwo(double[] row, double factor, double a, double[] x, double b, double[] y) {
        for (int c = 0; c < row.length; c++) {
            row[c] = factor * row[c] + a * x[c] + b * y[c];
        }
    }
}
