package org.shica.internal.methods.rotation;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * One component in every view, as y = λ s + noise. The loadings λ and the noise levels are drawn toward their means as
 * far as their standard errors warrant, so that a weak component is never left to one view.
 *
 * @param residuals the variances of the noise
 */
record OneSource(double[] loadings, double[] residuals) {
    private static final int MAX_STEPS = 200;
    private static final double TOLERANCE = 1e-5;

    /** A view that lacks the component keeps this share of the mean loading, at its own scale, so that its unmixing stays finite. */
    private static final double MIN_LOADING_SHARE = 0.02;

    /**
     * Regresses each view on the others' estimate of the source, until that settles.
     *
     * @param sums m × m, of products between views
     * @param counts the number of samples in each sum
     * @param dependence how many samples are worth one independent sample
     */
    static OneSource of(Matrix sums, Matrix counts, double dependence) {
        int m = sums.rows();
        double[] own = Vectors.map(counts.diagonal(), count -> Math.max(1, count));
        double meanVariance = Math.max(1e-12, Vectors.sum(sums.diagonal()) / Vectors.sum(own));
        double pairs = Math.max(1, Vectors.sum(counts.data()) - Vectors.sum(counts.diagonal()));
        double shared = (Vectors.sum(sums.data()) - Vectors.sum(sums.diagonal())) / pairs;
        // Agreement below half its standard error cannot be told from none, and is taken to be that much.
        double minLoading = Math.sqrt(meanVariance * Math.min(0.5, 0.5 * Math.sqrt(2 * dependence / pairs)));

        double[] loadings = new double[m];
        Arrays.fill(loadings, Math.max(minLoading, Math.sqrt(Math.max(0, shared))));
        double[] variances = new double[m];
        Arrays.setAll(variances, i -> sums.get(i, i) > 0 ? sums.get(i, i) / own[i] : meanVariance);
        double[] residuals = variances.clone();
        double[] slopes = new double[m];
        double[] errors = new double[m];
        double[] precisions = new double[m];
        double[] weights = new double[m];
        double change = 1;
        for (int step = 0; step < MAX_STEPS && change > TOLERANCE; step++) {
            Arrays.setAll(weights, i -> loadings[i] / residuals[i]);
            for (int i = 0; i < m; i++) {
                double products = 0;
                double information = Double.MIN_NORMAL;
                for (int l = 0; l < m; l++) {
                    products += l == i ? 0 : weights[l] * sums.get(i, l);
                    information += l == i ? 0 : weights[l] * loadings[l] * counts.get(i, l);
                }
                slopes[i] = products / information;
                precisions[i] = Math.max(1e-12, information / own[i]);
                errors[i] = (residuals[i] + variances[i] / precisions[i]) * dependence / own[i];
            }
            double[] shrunk = shrunk(slopes, errors, minLoading);
            double least = MIN_LOADING_SHARE * Math.max(minLoading, Vectors.sum(shrunk) / m);
            change = 0;
            for (int i = 0; i < m; i++) {
                // Half steps, since a loading is inversely proportional to the others.
                double loading = 0.5
                        * (loadings[i]
                                + Math.max(least * Math.min(1, Math.sqrt(variances[i] / meanVariance)), shrunk[i]));
                // A view's noise cannot be known to be less than the error of the others' estimate lets one see.
                double resolution =
                        loading * loading / (1 + precisions[i]) * Math.min(1, Math.sqrt(dependence / own[i]));
                double residual = Math.max(
                        variances[i] - 2 * loading * slopes[i] + loading * loading,
                        Math.max(resolution, Loadings.MIN_NOISE * variances[i]));
                change = Math.max(
                        change, Math.max(Math.abs(residual / residuals[i] - 1), Math.abs(loading / loadings[i] - 1)));
                loadings[i] = loading;
                residuals[i] = Math.sqrt(residual * residuals[i]);
            }
        }
        return new OneSource(loadings, steadied(residuals, Vectors.map(own, count -> 2 * dependence / count)));
    }

    /** Returns the paper's Σ: the noise of y / λ. */
    double noiseVariance(int view) {
        return Math.max(Loadings.MIN_NOISE, residuals[view] / (loadings[view] * loadings[view]));
    }

    /** Shrinks variances on a log scale, without changing their mean ratio to the estimates. */
    private static double[] steadied(double[] variances, double[] logErrors) {
        double[] steady =
                Vectors.map(shrunk(Vectors.map(variances, Math::log), logErrors, Double.NEGATIVE_INFINITY), Math::exp);
        return Vectors.scaled(
                steady, Vectors.dot(variances, Vectors.map(steady, variance -> 1 / variance)) / variances.length);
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
                excess > 0 ? excess / Math.max(1e-12 * total, total - Vectors.dot(weights, weights) / total) : 0;
        double[] trust = Vectors.map(errors, error -> 1 / (error + spread));
        double mean = Math.max(minMean, Vectors.dot(trust, estimates) / Vectors.sum(trust));
        double[] shrunk = new double[m];
        Arrays.setAll(shrunk, i -> mean + spread * trust[i] * (estimates[i] - mean));
        return shrunk;
    }
}
