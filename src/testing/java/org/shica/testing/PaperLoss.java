package org.shica.testing;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;

/** The loss of ShICA-ML as the paper writes it, sample by sample, with nothing of the engine's own route. */
public final class PaperLoss {
    private PaperLoss() {}

    /** Takes m × p × n views, m × p × p unmixing matrices and m × p noise variances. */
    public static double of(double[][][] views, double[][][] unmixing, double[][] noise) {
        int m = views.length;
        int p = noise[0].length;
        int n = views[0][0].length;
        double loss = 0.5 * (m - 1) * p * Math.log(2 * Math.PI);
        double[][][] unmixed = new double[m][][];
        for (int i = 0; i < m; i++) {
            loss -= Matrix.of(unmixing[i]).logAbsDeterminant();
            unmixed[i] = Matrix.of(unmixing[i]).times(Matrix.of(views[i])).toArrays();
            for (double[] row : unmixed[i]) {
                double mean = Arrays.stream(row).average().orElseThrow();
                Arrays.setAll(row, t -> row[t] - mean);
            }
        }
        for (int a = 0; a < p; a++) {
            double precision = 0;
            for (double[] view : noise) {
                precision += 1 / view[a];
                loss += 0.5 * Math.log(view[a]);
            }
            loss += 0.5 * Math.log(precision);
            for (int t = 0; t < n; t++) {
                double mean = 0;
                for (int i = 0; i < m; i++) {
                    mean += unmixed[i][a][t] / noise[i][a] / precision;
                }
                for (int i = 0; i < m; i++) {
                    loss += 0.5 * Math.pow(unmixed[i][a][t] - mean, 2) / noise[i][a] / n;
                }
                loss -= Math.log(0.5 * normal(mean, 0.5 + 1 / precision) + 0.5 * normal(mean, 1.5 + 1 / precision)) / n;
            }
        }
        return loss;
    }

    private static double normal(double x, double variance) {
        return Math.exp(-0.5 * x * x / variance) / Math.sqrt(2 * Math.PI * variance);
    }
}
