package org.shica.internal.data.time;

import java.util.Arrays;
import java.util.List;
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

    /** Sets each row against the reference's same row, which must have its sign. The reference may be shorter. */
    public static LagProfile paired(Matrix rows, Matrix reference, int reach, Fourier fourier) {
        double[] cross = new double[fourier.length() + 2];
        for (int a = 0; a < rows.rows(); a++) {
            fourier.addCrossSpectrum(cross, fourier.spectrum(rows.row(a)), fourier.spectrum(reference.row(a)));
        }
        double[] scores = scores(fourier.signal(cross), rows.columns(), reference.columns(), reach);
        return new LagProfile(Vectors.map(scores, score -> score > 0 ? score * score : 0), 1);
    }

    /** Sets every row against every row of the reference. The rows of each are uncorrelated. */
    public static LagProfile crossed(Matrix rows, Matrix reference, int reach, Fourier fourier) {
        List<double[]> theirs =
                Arrays.stream(reference.toArrays()).map(fourier::spectrum).toList();
        double[] values = new double[2 * reach + 1];
        for (double[] row : rows.toArrays()) {
            double[] own = fourier.spectrum(row);
            for (double[] other : theirs) {
                double[] cross = new double[own.length];
                fourier.addCrossSpectrum(cross, own, other);
                Vectors.addScaled(
                        values,
                        1,
                        Vectors.map(
                                scores(fourier.signal(cross), row.length, reference.columns(), reach),
                                score -> score * score));
            }
        }
        return new LagProfile(values, rows.rows() * theirs.size());
    }

    /** Returns sums of products at lags round a circle in standard deviations, which Bartlett's formula gives. */
    private static double[] scores(double[] products, int samples, int shorter, int reach) {
        double variance = Vectors.dot(products, products) / samples / shorter;
        double[] scores = new double[2 * reach + 1];
        for (int lag = Math.max(-reach, 1 - shorter); lag <= reach && variance > 0; lag++) {
            scores[lag + reach] = products[lag < 0 ? lag + products.length : lag]
                    / Math.sqrt(variance * Math.min(shorter + Math.min(0, lag), samples - lag));
        }
        return scores;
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
        return Math.abs(lag) <= reach()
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
        return beyondChance(best(), level) && peak() > MIN_LEAD * (other - freedom);
    }

    /** Returns whether the best lag correlates so many times as well as another. */
    public boolean beats(int lag, double gain) {
        return lag != best() && (Math.abs(lag) > reach() || peak() > gain * gain * excess(lag));
    }

    /** Returns by how much the best lag exceeds chance's mean. It grows with the square of the correlation. */
    double peak() {
        return excess(best());
    }

    double excess(int lag) {
        return values[lag + reach()] - freedom;
    }

    private int reach() {
        return values.length / 2;
    }
}
