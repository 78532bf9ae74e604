package org.shica.study.report.internal.sources;

import java.util.Arrays;
import org.shica.SourceSink;

/** Correlates the fitted sources with the true ones of a simulation, block by block. */
public final class Recovery implements SourceSink {
    private final double[][] truth;
    private final double[][] products;
    private final double[] fittedSquares;

    /**
     * Prepares for p fitted components.
     *
     * @param truth the true sources × n, which this object keeps, and scales to a mean of 0 and a variance of 1
     */
    public Recovery(double[][] truth, int components) {
        this.truth = truth;
        products = new double[components][truth.length];
        fittedSquares = new double[components];
        for (double[] source : truth) {
            double mean = Arrays.stream(source).sum() / source.length;
            double squares =
                    Arrays.stream(source).map(s -> (s - mean) * (s - mean)).sum();
            double deviation = Math.sqrt(squares / source.length);
            Arrays.setAll(source, t -> (source[t] - mean) / deviation);
        }
    }

    @Override
    public void accept(long firstSample, int samples, double[] mean, double[] variance) {
        for (int a = 0; a < products.length; a++) {
            for (int t = 0; t < samples; t++) {
                double fitted = mean[a * samples + t];
                fittedSquares[a] += fitted * fitted;
                for (int b = 0; b < truth.length; b++) {
                    products[a][b] += fitted * truth[b][(int) firstSample + t];
                }
            }
        }
    }

    /** Returns the correlation of a fitted component with a true one. */
    public double correlation(int fitted, int actual) {
        return products[fitted][actual] / Math.sqrt(fittedSquares[fitted] * truth[actual].length);
    }

    /** Returns the true source that a fitted component is most like. */
    public int closest(int fitted) {
        int best = 0;
        for (int b = 1; b < truth.length; b++) {
            if (Math.abs(products[fitted][b]) > Math.abs(products[fitted][best])) {
                best = b;
            }
        }
        return best;
    }

    /** Returns the first samples of the closest true source, with the fitted component's sign. */
    public double[] closestSource(int fitted, int samples) {
        int actual = closest(fitted);
        double sign = Math.copySign(1, products[fitted][actual]);
        return Arrays.stream(truth[actual], 0, samples).map(s -> sign * s).toArray();
    }
}
