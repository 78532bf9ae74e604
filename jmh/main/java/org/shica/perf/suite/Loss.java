package org.shica.perf.suite;

import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * The negative log-likelihood per sample, straight from the samples. It shares no formula with the engine's pass, so
 * it judges the engine's fits and the peer's alike.
 *
 * <p>For each component, with y = W x, q = 1/Σ, Q = Σ q and ȳ = Σ q y / Q over the views,
 * L = −Σ log|det W| + Σ_components [½ (m − 1) log 2π − ½ Σ log q + ½ log Q + ½ Σ q E(y − ȳ)² − E log f(ȳ)],
 * where f is the prior convolved with N(0, 1/Q).
 *
 * @param unmixing m × p × p
 * @param noiseVariance m × p
 */
record Loss(double[][][] unmixing, double[][] noiseVariance, Prior prior) {
    /** Takes centred views, m × p × n. */
    double on(double[][][] views) {
        double loss = 0;
        Matrix[] unmixed = new Matrix[views.length];
        for (int i = 0; i < views.length; i++) {
            Matrix matrix = Matrix.of(unmixing[i]);
            unmixed[i] = matrix.times(Matrix.of(views[i]));
            loss -= matrix.logAbsDeterminant();
        }
        for (int a = 0; a < unmixed[0].rows(); a++) {
            loss += ofComponent(unmixed, a);
        }
        return loss;
    }

    private double ofComponent(Matrix[] unmixed, int a) {
        int m = unmixed.length;
        int n = unmixed[0].columns();
        double precision = 0;
        double loss = 0.5 * (m - 1) * Math.log(2 * Math.PI);
        for (double[] noise : noiseVariance) {
            precision += 1 / noise[a];
            loss += 0.5 * Math.log(noise[a]);
        }
        for (int t = 0; t < n; t++) {
            double mean = 0;
            for (int i = 0; i < m; i++) {
                mean += unmixed[i].get(a, t) / noiseVariance[i][a] / precision;
            }
            for (int i = 0; i < m; i++) {
                loss += 0.5 * Math.pow(unmixed[i].get(a, t) - mean, 2) / noiseVariance[i][a] / n;
            }
            loss -= Math.log(density(mean, 1 / precision)) / n;
        }
        return loss + 0.5 * Math.log(precision);
    }

    private double density(double value, double blur) {
        double density = 0;
        for (int k = 0; k < prior.terms(); k++) {
            double variance = prior.variances()[k] + blur;
            double exponent = -0.5 * Math.pow(value - prior.means()[k], 2) / variance;
            density += prior.weights()[k] * Math.exp(exponent) / Math.sqrt(2 * Math.PI * variance);
        }
        return density;
    }
}
