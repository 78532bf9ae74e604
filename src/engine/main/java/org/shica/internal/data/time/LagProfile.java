package org.shica.internal.data.time;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Gamma;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * How well a view agrees with a reference at each lag: the sum of squared cross-correlations, each in units of its
 * variance by chance. That is a χ² where nothing is shared. A positive lag means that the view is late.
 *
 * @param values for the lags from −reach to reach
 */
public record LagProfile(double[] values, int freedom) {
    /** A rhythm agrees again after each period. The best lag must beat every other peak by this factor. */
    private static final double MIN_LEAD = 1.5;

    /** A view is moved if it agrees this many times as well elsewhere. */
    private static final double MIN_GAIN = 2;

    /**
     * Takes rows of one length.
     *
     * @param paired whether each row is set against the reference's same row alone, or against all
     */
    public static LagProfile of(Matrix rows, Matrix reference, boolean paired, int reach, Fourier fourier) {
        int n = rows.columns();
        double[][] theirs =
                Arrays.stream(reference.toArrays()).map(fourier::spectrum).toArray(double[][]::new);
        double[] values = new double[2 * reach + 1];
        int freedom = 0;
        for (int a = 0; a < rows.rows(); a++) {
            double[] own = fourier.spectrum(rows.row(a));
            for (int b = paired ? a : 0; b < (paired ? a + 1 : theirs.length); b++) {
                double[] products = fourier.correlation(own, theirs[b]);
                // By Bartlett's formula, this is the variance of a product's sum for each sample of overlap.
                double variance = Vectors.dot(products, products) / n / n;
                freedom += variance > 0 ? 1 : 0;
                for (int lag = -reach; lag <= reach && variance > 0; lag++) {
                    double product = products[lag < 0 ? lag + products.length : lag];
                    values[lag + reach] += product * product / (variance * (n - Math.abs(lag)));
                }
            }
        }
        return new LagProfile(values, freedom);
    }

    public int best() {
        int best = reach();
        for (int k = 0; k < values.length; k++) {
            best = values[k] > values[best] ? k : best;
        }
        return best - reach();
    }

    /** Returns whether chance gives as much as this lag has, at any of the lags, less often than a level. */
    public boolean beyondChance(int lag, double level) {
        return freedom > 0
                && Math.abs(lag) <= reach()
                && Gamma.regularizedGammaQ(freedom / 2.0, values[lag + reach()] / 2) * values.length < level;
    }

    /** Returns whether the best lag is beyond chance, and well ahead of every lag outside its own peak. */
    public boolean isClear(double level) {
        int low = best() + reach();
        int high = low;
        while (low > 0 && values[low - 1] < values[low]) {
            low--;
        }
        while (high + 1 < values.length && values[high + 1] < values[high]) {
            high++;
        }
        double other = DoubleStream.concat(
                        Arrays.stream(values, 0, low), Arrays.stream(values, high + 1, values.length))
                .max()
                .orElse(0);
        return beyondChance(best(), level) && excess(best()) > MIN_LEAD * (other - freedom);
    }

    /** Returns whether the best lag agrees much better than another. */
    public boolean beats(int lag) {
        return lag != best() && (Math.abs(lag) > reach() || excess(best()) > MIN_GAIN * excess(lag));
    }

    private double excess(int lag) {
        return values[lag + reach()] - freedom;
    }

    private int reach() {
        return values.length / 2;
    }
}
