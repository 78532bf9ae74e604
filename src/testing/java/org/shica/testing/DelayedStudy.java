package org.shica.testing;

import java.util.Arrays;
import java.util.Random;

/** Four subjects with three sources, of which the last has delays of its own. */
public final class DelayedStudy {
    private static final int SAMPLES = 900;
    private static final int[][] LATE = {{1, 1, 3}, {-1, -1, -3}, {0, 0, 2}, {0, 0, -2}};

    private DelayedStudy() {}

    /** Returns the samples by which a subject's sources are late, rising. */
    public static double[] delays(int subject) {
        return Arrays.stream(LATE[subject]).sorted().asDoubleStream().toArray();
    }

    /** Returns subjects × channels × samples. */
    public static double[][][] arrays() {
        Random random = new Random(1);
        double[][] sources = new double[3][SAMPLES];
        for (double[] source : sources) {
            for (int t = 1; t < SAMPLES; t++) {
                source[t] = 0.85 * source[t - 1] + Math.pow(random.nextGaussian(), 3) / 7;
            }
        }
        double[][][] arrays = new double[LATE.length][8][SAMPLES];
        for (int i = 0; i < LATE.length; i++) {
            for (double[] channel : arrays[i]) {
                for (int a = 0; a < sources.length; a++) {
                    double weight = random.nextGaussian();
                    for (int t = 0; t < SAMPLES; t++) {
                        channel[t] += weight * sources[a][Math.floorMod(t - LATE[i][a], SAMPLES)];
                    }
                }
            }
            for (double[] channel : arrays[i]) {
                Arrays.setAll(channel, t -> channel[t] + 0.5 * random.nextGaussian());
            }
        }
        return arrays;
    }
}
