package org.shica.study.stats;

import java.util.SplittableRandom;

/** Series that are drawn on their own, and so follow nothing. */
enum NullSeries {
    WHITE(0),
    AR_90(0.9),
    AR_99(0.99),
    RANDOM_WALK(1),
    DRIFT(0),
    OSCILLATION(0);

    private final double memory;

    NullSeries(double memory) {
        this.memory = memory;
    }

    double[] draw(int samples, SplittableRandom random) {
        double slope = this == DRIFT ? 6 * random.nextGaussian() / samples : 0;
        double amplitude = this == OSCILLATION ? 3 : 0;
        double frequency = random.nextDouble(0.29, 0.33);
        double phase = random.nextDouble(2 * Math.PI);
        double[] series = new double[samples];
        double state = memory < 1 ? random.nextGaussian() / Math.sqrt(1 - memory * memory) : 0;
        for (int t = 0; t < samples; t++) {
            state = memory * state + random.nextGaussian();
            series[t] = state + slope * t + amplitude * Math.sin(frequency * t + phase);
        }
        return series;
    }

    double[][] draw(int rows, int samples, SplittableRandom random) {
        double[][] series = new double[rows][];
        for (int row = 0; row < rows; row++) {
            series[row] = draw(samples, random);
        }
        return series;
    }
}
