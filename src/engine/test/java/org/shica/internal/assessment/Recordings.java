package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/** Simulated views whose sources and noise are autocorrelated, as m × channels × n arrays. */
public final class Recordings {
    private Recordings() {}

    /**
     * Returns views of 20 to 60 channels. Each has the shared sources with noise of their own size, 5 private sources
     * of twice that size, and noise on each channel. Every signal is AR(1), with a coefficient from 0.5 to 0.9.
     */
    public static double[][][] withPrivateSources(int views, int shared, int samples, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double noiseMemory = random.nextDouble(0.5, 0.9);
        Matrix sources = series(shared, samples, random.nextDouble(0.5, 0.9), random);
        double[][][] data = new double[views][][];
        for (int i = 0; i < views; i++) {
            int channels = random.nextInt(20, 61);
            Matrix seen = sources.plus(1, series(shared, samples, noiseMemory, random));
            data[i] = series(channels, samples, noiseMemory, random)
                    .plus(2, normal(channels, 5, random).times(series(5, samples, 0.9, random)))
                    .plus(1, shared > 0 ? normal(channels, shared, random).times(seen) : new Matrix(channels, samples))
                    .toArrays();
        }
        return data;
    }

    /**
     * Returns 15 views of 6 channels and 6 sources, which weaken from the first to the last.
     *
     * @param likeness the share of the variance of the mixing matrices that all views have in common
     */
    public static double[][][] weaklyShared(int samples, double likeness, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix sources = series(6, samples, 0.7, random).scaledRows(new double[] {0.8, 0.6, 0.4, 0.3, 0.2, 0.1});
        Matrix common = normal(6, 6, random).scaled(Math.sqrt(likeness));
        double[][][] data = new double[15][][];
        Arrays.setAll(
                data,
                i -> common.plus(Math.sqrt(1 - likeness), normal(6, 6, random))
                        .times(sources.plus(1, series(6, samples, 0.7, random)))
                        .toArrays());
        return data;
    }

    public static SharedModel fit(Shica shica, double[][][] data) {
        try (Views views = Views.copyOf(data)) {
            return shica.threads(1).fit(views);
        }
    }

    /**
     * Fits the first samples, and predicts each view from the others on the rest.
     *
     * @param factors what to multiply the prediction by
     * @return for each factor the mean R² of a channel, from its training mean
     */
    public static double[] leftOutR2(Shica shica, double[][][] data, int training, double... factors) {
        try (Views views = Views.copyOf(data)) {
            SharedModel model = shica.threads(1).fit(views.slice(0, training));
            double[] scores = new double[factors.length];
            for (int i = 0; i < data.length; i++) {
                double[][] predicted = model.predict(views.slice(training, views.samples()), i);
                for (int c = 0; c < predicted.length; c++) {
                    double mean = model.mean(i)[c];
                    double[] truth = Vectors.map(
                            Arrays.copyOfRange(data[i][c], training, data[i][c].length), value -> value - mean);
                    double[] guess = Vectors.map(predicted[c], value -> value - mean);
                    for (int k = 0; k < factors.length; k++) {
                        double[] error = truth.clone();
                        Vectors.addScaled(error, -factors[k], guess);
                        scores[k] += (1 - Vectors.dot(error, error) / Vectors.dot(truth, truth)) / predicted.length;
                    }
                }
            }
            return Vectors.scaled(scores, 1.0 / data.length);
        }
    }

    /** Makes a stretch of one view NaN. */
    public static void censor(double[][] view, int from, int to) {
        for (double[] channel : view) {
            Arrays.fill(channel, from, to, Double.NaN);
        }
    }

    private static Matrix normal(int rows, int columns, SplittableRandom random) {
        return Matrix.of(rows, columns, (r, c) -> random.nextGaussian());
    }

    private static Matrix series(int rows, int samples, double memory, SplittableRandom random) {
        Matrix series = normal(rows, samples, random);
        double fresh = Math.sqrt(1 - memory * memory);
        for (int r = 0; r < rows; r++) {
            for (int t = 1; t < samples; t++) {
                series.set(r, t, memory * series.get(r, t - 1) + fresh * series.get(r, t));
            }
        }
        return series;
    }
}
