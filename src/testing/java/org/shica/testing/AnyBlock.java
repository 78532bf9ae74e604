package org.shica.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.shica.ViewReader;

/** Checks a reader's contract: any block equals that part of the whole, and nothing around it is written. */
public final class AnyBlock {
    private static final double UNTOUCHED = -77;

    private AnyBlock() {}

    /** Returns the whole, one channel after another. Blocks come from a second reader, which has cached nothing. */
    public static double[] check(Supplier<ViewReader> open, int channels, int samples, double tolerance, long seed) {
        double[] whole = new double[channels * samples];
        try (ViewReader reader = open.get()) {
            reader.read(0, channels, 0, samples, whole, 0, samples);
        }
        SplittableRandom random = new SplittableRandom(seed);
        try (ViewReader reader = open.get()) {
            for (int block = 0; block < 8; block++) {
                int top = random.nextInt(channels);
                int rows = 1 + random.nextInt(channels - top);
                int first = random.nextInt(samples);
                int count = 1 + random.nextInt(samples - first);
                int offset = random.nextInt(4);
                int stride = count + random.nextInt(4);
                double[] expected = new double[offset + rows * stride];
                Arrays.fill(expected, UNTOUCHED);
                double[] read = expected.clone();
                reader.read(top, rows, first, count, read, offset, stride);
                for (int r = 0; r < rows; r++) {
                    System.arraycopy(whole, (top + r) * samples + first, expected, offset + r * stride, count);
                }
                for (int k = 0; k < read.length; k++) {
                    if (Math.abs(read[k] - expected[k]) <= tolerance) {
                        read[k] = expected[k];
                    }
                }
                assertThat(Arrays.mismatch(read, expected))
                        .as("the first wrong entry of %d × %d from channel %d, sample %d", rows, count, top, first)
                        .isEqualTo(-1);
            }
        }
        return whole;
    }
}
