package org.shica.internal.assessment;

import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The share of a source's variance that its estimate captures, from the noise variances alone.
 *
 * @param ofRest the same without the least noisy view
 */
record Reliability(double ofAll, double ofRest) {
    /** Without a model of the noise, the variances are residuals about a mean of unit variance, and give Cronbach's α. */
    static Reliability of(double[] noise, boolean modelsNoise) {
        if (!modelsNoise) {
            double alpha = Math.max(1 - Vectors.sum(noise) / noise.length / (noise.length - 1), 0);
            return new Reliability(alpha, alpha);
        }
        double[] precisions = Vectors.map(noise, variance -> 1 / variance);
        double total = Vectors.sum(precisions);
        return new Reliability(1 - 1 / (1 + total), 1 - 1 / (1 + total - Vectors.maxAbs(precisions)));
    }
}
