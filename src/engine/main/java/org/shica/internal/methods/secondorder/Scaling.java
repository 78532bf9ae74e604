package org.shica.internal.methods.secondorder;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Moments;

/**
 * The last step of ShICA-J: each component's scale and noise in each view.
 *
 * @param loss the negative log-likelihood per sample of the whitened views, with Gaussian sources
 * @param converged whether the loss is finite and, in the conditioned variant, every component met the tolerance
 */
public record Scaling(Loadings loadings, double loss, boolean converged) {
    /** The largest gradient entry at which the conditioned variant stops. */
    private static final double TOLERANCE = 1e-7;

    static final int MAX_ROUNDS = 10_000;
    private static final double MIN_CHANGE = 1e-9;

    /**
     * Makes each view's components uncorrelated, as the model says that they are, and then fits each component's
     * loadings by maximum likelihood. Mixing matrices stay bounded where a view lacks a component.
     */
    public static Scaling conditioned(Matrix[] rotated, Moments moments, Workers workers) {
        Matrix[] unmixing = new Matrix[rotated.length];
        Arrays.setAll(unmixing, i -> decorrelated(rotated[i], moments.within(i)));
        Matrix[] correlations = moments.acrossViews(unmixing);
        OneFactor[] factors = new OneFactor[correlations.length];
        boolean[] converged = new boolean[factors.length];
        workers.forWork(50.0 * factors.length * unmixing.length * unmixing.length)
                .forEach("", factors.length, (a, slot) -> {
                    Minimiser<OneFactor> end = OneFactor.fit(correlations[a], TOLERANCE, workers);
                    factors[a] = end.point();
                    converged[a] = end.converged();
                });
        return of(unmixing, factors, IntStream.range(0, factors.length).allMatch(a -> converged[a]));
    }

    /** Follows the paper: least squares for the scales, and then EM for the noise. */
    public static Scaling published(Matrix[] rotated, Moments moments, Workers workers) {
        Matrix[] across = moments.acrossViews(rotated);
        Matrix scales = new Matrix(across.length, rotated.length);
        OneFactor[] factors = new OneFactor[across.length];
        workers.forEach("", across.length, (a, slot) -> {
            double[] scale = scales(across[a], workers);
            double[] noise = noise(across[a].scaledRows(scale).scaledColumns(scale), workers);
            Arrays.setAll(scale, i -> scale[i] / Math.sqrt(1 + noise[i]));
            scales.setBlock(a, 0, Matrix.of(scale));
            factors[a] = OneFactor.at(
                    across[a].scaledRows(scale).scaledColumns(scale),
                    Vectors.map(noise, variance -> Loadings.asinh(1 / Math.sqrt(variance))));
        });
        Matrix[] unmixing = new Matrix[rotated.length];
        Arrays.setAll(unmixing, i -> rotated[i].scaledRows(scales.column(i)));
        return of(unmixing, factors, true);
    }

    /** Returns the nearest unmixing whose rows are uncorrelated and of unit variance, each row counting alike. */
    public static Matrix decorrelated(Matrix unmixing, Matrix covariance) {
        Matrix seen = unmixing.congruent(covariance);
        double[] unit = Vectors.map(seen.diagonal(), variance -> 1 / Math.sqrt(variance));
        Matrix correlation = seen.scaledRows(unit).scaledColumns(unit);
        return Eigen.inverseRoot(correlation).times(unmixing.scaledRows(unit));
    }

    private static Scaling of(Matrix[] unmixing, OneFactor[] factors, boolean converged) {
        double loss = 0.5 * unmixing.length * factors.length * Math.log(2 * Math.PI);
        for (Matrix view : unmixing) {
            loss -= view.logAbsDeterminant();
        }
        for (OneFactor factor : factors) {
            loss += factor.loss();
        }
        Matrix angles =
                Matrix.of(unmixing.length, factors.length, (i, a) -> factors[a].angles()[i]);
        return new Scaling(new Loadings(unmixing, angles), loss, converged && Double.isFinite(loss));
    }

    /** Minimises the sum over i ≠ l of (φ_i Γ_il φ_l − 1)², one view at a time. */
    private static double[] scales(Matrix across, Workers workers) {
        double[] scale = new double[across.rows()];
        Arrays.fill(scale, 1);
        double change = 1;
        for (int round = 0; round < MAX_ROUNDS && change >= MIN_CHANGE; round++) {
            workers.checkCancelled();
            change = 0;
            for (int i = 0; i < scale.length; i++) {
                double linear = 0;
                double quadratic = 0;
                for (int l = 0; l < scale.length; l++) {
                    double term = l == i ? 0 : scale[l] * across.get(i, l);
                    linear += term;
                    quadratic += term * term;
                }
                change = Math.max(change, Math.abs(linear / quadratic - scale[i]));
                scale[i] = linear / quadratic;
            }
        }
        return scale;
    }

    /** Runs EM on Γ alone, with Gaussian sources. */
    private static double[] noise(Matrix across, Workers workers) {
        int m = across.rows();
        double[] noise = new double[m];
        double[] cross = new double[m];
        Arrays.fill(noise, 1);
        double change = 1;
        for (int round = 0; round < MAX_ROUNDS && change >= MIN_CHANGE; round++) {
            workers.checkCancelled();
            double[] precision = Vectors.map(noise, level -> 1 / level);
            double variance = 1 / (1 + Vectors.sum(precision));
            Arrays.setAll(cross, i -> variance * Vectors.dot(across.data(), i * m, precision, 0, m));
            double secondMoment = variance * (Vectors.dot(cross, precision) + 1);
            change = 0;
            for (int i = 0; i < m; i++) {
                double next = Math.max(Loadings.MIN_NOISE, across.get(i, i) - 2 * cross[i] + secondMoment);
                change = Math.max(change, Math.abs(next - noise[i]));
                noise[i] = next;
            }
        }
        return noise;
    }
}
