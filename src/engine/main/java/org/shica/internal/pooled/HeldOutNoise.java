package org.shica.internal.pooled;

import java.util.Arrays;
import java.util.List;
import org.shica.internal.data.Presence;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Workers;
import org.shica.internal.secondorder.Loadings;
import org.shica.internal.shared.HeldOutRows;

/**
 * Each view's component as y = λ s + noise, fitted on time that its filter has not seen: in sample the views agree too
 * well. The loadings λ are drawn toward their mean as far as their standard errors warrant, so that a weak component is
 * never left to one view.
 *
 * @param loadings m × p
 * @param residuals m × p, the variance of the noise
 */
public record HeldOutNoise(Matrix loadings, Matrix residuals) {
    private static final int MAX_STEPS = 300;
    private static final double TOLERANCE = 1e-7;

    /** A view that lacks a component keeps this share of the mean loading, so that its unmixing stays finite. */
    private static final double MIN_LOADING_SHARE = 0.02;

    private static final double MAX_AUTOCORRELATION = 0.99;

    public static HeldOutNoise of(List<HeldOutRows> folds, Presence presence, Workers workers) {
        int m = folds.get(0).rows().length;
        int p = folds.get(0).rows()[0].rows();
        Matrix present = Matrix.sideBySide(folds.stream()
                .map(fold -> Matrix.of(m, fold.samples(), (i, t) -> presence.has(i, fold.first() + t) ? 1 : 0))
                .toArray(Matrix[]::new));
        Matrix counts = present.timesTransposed(present);
        HeldOutNoise noise = new HeldOutNoise(new Matrix(m, p), new Matrix(m, p));
        workers.forWork(2.0 * p * m * m * present.columns()).forEach("", p, (a, slot) -> {
            Matrix rows = Matrix.sideBySide(folds.stream()
                    .map(fold -> Matrix.of(
                            Arrays.stream(fold.rows()).map(view -> view.row(a)).toArray(double[][]::new)))
                    .toArray(Matrix[]::new));
            noise.fit(a, rows.timesTransposed(rows), counts, dependence(rows.data()));
        });
        return noise;
    }

    /** Returns the paper's Σ: the noise of y / λ. */
    public Matrix noiseVariance() {
        return Matrix.of(
                loadings.rows(),
                loadings.columns(),
                (i, a) -> Math.max(Loadings.MIN_NOISE, residuals.get(i, a) / Math.pow(loadings.get(i, a), 2)));
    }

    /** Returns how many samples of a product of two such series are worth one, if they are autoregressive. */
    private static double dependence(double[] series) {
        double lagged = Vectors.dot(series, 0, series, 1, series.length - 1)
                / Math.max(Double.MIN_NORMAL, Vectors.dot(series, series));
        double square = Math.pow(Math.min(MAX_AUTOCORRELATION, Math.abs(lagged)), 2);
        return (1 + square) / (1 - square);
    }

    /** Takes one component's sums of products between views, and the numbers of samples in them. */
    private void fit(int component, Matrix sums, Matrix counts, double dependence) {
        int m = sums.rows();
        double[] own = counts.diagonal();
        double meanVariance = Math.max(1e-12, Vectors.sum(sums.diagonal()) / Math.max(1, Vectors.sum(own)));
        double pairs = Math.max(1, Vectors.sum(counts.data()) - Vectors.sum(own));
        double shared = (Vectors.sum(sums.data()) - Vectors.sum(sums.diagonal())) / pairs;
        // Agreement below half its standard error cannot be told from none, and is taken to be that much.
        double minLoading = Math.sqrt(meanVariance * Math.min(0.5, 0.5 * Math.sqrt(2 * dependence / pairs)));

        double[] loading = new double[m];
        Arrays.fill(loading, Math.max(minLoading, Math.sqrt(Math.max(0, shared))));
        double[] variance = new double[m];
        Arrays.setAll(variance, i -> (sums.get(i, i) + 1e-6 * meanVariance) / (own[i] + 1e-6));
        double[] residual = variance.clone();
        double[] raw = new double[m];
        double[] error = new double[m];
        double[] precision = new double[m];
        double change = 1;
        for (int step = 0; step < MAX_STEPS && change > TOLERANCE; step++) {
            for (int i = 0; i < m; i++) {
                double products = 0;
                double information = Double.MIN_NORMAL;
                for (int l = 0; l < m; l++) {
                    double weight = l == i ? 0 : loading[l] / residual[l];
                    products += weight * sums.get(i, l);
                    information += weight * loading[l] * counts.get(i, l);
                }
                raw[i] = products / information;
                precision[i] = Math.max(1e-12, information / Math.max(1, own[i]));
                error[i] = (residual[i] + variance[i] / precision[i]) * dependence / Math.max(1, own[i]);
            }
            double[] shrunk = shrunk(raw, error, minLoading);
            change = 0;
            for (int i = 0; i < m; i++) {
                // Half steps, since a loading is inversely proportional to the others.
                loading[i] = 0.5 * (loading[i] + shrunk[i]);
                // A view's noise cannot be known to be less than the error of the others' estimate lets one see.
                double resolution =
                        loading[i] * loading[i] / (1 + precision[i]) * Math.sqrt(dependence / Math.max(1, own[i]));
                double next = Math.max(
                        variance[i] - 2 * loading[i] * raw[i] + loading[i] * loading[i],
                        Math.max(resolution, Loadings.MIN_NOISE * variance[i]));
                change = Math.max(change, Math.abs(next / residual[i] - 1));
                residual[i] = Math.sqrt(next * residual[i]);
            }
        }
        for (int i = 0; i < m; i++) {
            loadings.set(i, component, loading[i]);
            residuals.set(i, component, residual[i]);
        }
    }

    /** Returns the empirical Bayes means of estimates with these error variances. */
    private static double[] shrunk(double[] estimates, double[] errors, double minMean) {
        int m = estimates.length;
        double[] weights = Vectors.map(errors, error -> 1 / error);
        double total = Vectors.sum(weights);
        double centre = Vectors.dot(weights, estimates) / total;
        // The spread of the true values, by the moments of DerSimonian and Laird.
        double excess =
                Vectors.dot(weights, Vectors.map(estimates, estimate -> Math.pow(estimate - centre, 2))) - (m - 1);
        double spread =
                excess > 0 ? excess / Math.max(Double.MIN_NORMAL, total - Vectors.dot(weights, weights) / total) : 0;
        double[] trust = Vectors.map(errors, error -> 1 / (error + spread));
        double mean = Math.max(minMean, Vectors.dot(trust, estimates) / Vectors.sum(trust));
        double[] shrunk = new double[m];
        Arrays.setAll(
                shrunk, i -> Math.max(MIN_LOADING_SHARE * mean, mean + spread * trust[i] * (estimates[i] - mean)));
        return shrunk;
    }
}
