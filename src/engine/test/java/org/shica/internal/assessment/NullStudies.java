package org.shica.internal.assessment;

import java.util.Random;
import java.util.SplittableRandom;

/** Studies in which no two views share anything, as m × channels × n arrays. */
public enum NullStudies {
    WHITE,
    LINEAR_DRIFT,
    QUADRATIC_DRIFT,
    RANDOM_WALK,
    AR_90,
    AR_99,
    OWN_RHYTHMS,
    ONE_RHYTHM_IN_OWN_PHASE,
    /** Strong in every channel, at a slightly other frequency in each view. */
    HUM;

    public double[][][] draw(int views, int channels, int samples, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        double common = random.nextDouble(0.2, 2);
        double[][][] data = new double[views][channels][samples];
        for (double[][] view : data) {
            double frequency = this == OWN_RHYTHMS
                    ? random.nextDouble(0.2, 2)
                    : common + (this == HUM ? 2.0 * random.nextGaussian() / samples : 0);
            double phase = random.nextDouble(2 * Math.PI);
            for (double[] channel : view) {
                double size = 3 * random.nextGaussian();
                double bend = 3 * random.nextGaussian();
                for (int t = 0; t < samples; t++) {
                    double time = 2.0 * t / samples - 1;
                    double before = t > 0 ? channel[t - 1] : 0;
                    channel[t] = random.nextGaussian()
                            + switch (this) {
                                case WHITE -> 0;
                                case HUM ->
                                    0.8 * before + 3 * Math.abs(size) * Math.sin(frequency * t + phase + bend / 6);
                                case LINEAR_DRIFT -> size * time;
                                case QUADRATIC_DRIFT -> size * time + bend * time * time;
                                case RANDOM_WALK -> before;
                                case AR_90 -> 0.9 * before;
                                case AR_99 -> 0.99 * before;
                                case OWN_RHYTHMS, ONE_RHYTHM_IN_OWN_PHASE -> size * Math.sin(frequency * t + phase);
                            };
                }
            }
        }
        return data;
    }
}
