package org.shica.study.paper;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Gaussian noise for the simulations that the engine's own cannot express. */
final class GaussianNoise {
    private GaussianNoise() {}

    static double[][] normal(int rows, int columns, SplittableRandom random) {
        double[][] values = new double[rows][columns];
        for (double[] row : values) {
            addNoise(row, 1, random);
        }
        return values;
    }

    static void addNoise(double[] values, double deviation, SplittableRandom random) {
        Arrays.setAll(values, t -> values[t] + deviation * random.nextGaussian());
    }
}
