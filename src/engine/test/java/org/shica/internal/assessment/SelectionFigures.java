package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.internal.assessment.Recordings.leftOutR2;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.shica.Shica;

/** Prints the manual's figures, on seeds that no test uses. It is slow, so it runs only when named with -Dtest. */
class SelectionFigures {
    private static final long FIRST_SEED = 10_000;

    @Test
    void sharedComponents() {
        long right = LongStream.range(FIRST_SEED, FIRST_SEED + 70)
                .filter(seed -> {
                    int shared = 2 + (int) (seed % 7);
                    return ComponentCountTest.count(Recordings.withPrivateSources(10, shared, 2000, seed)) == shared;
                })
                .count();
        System.out.printf("true count: %d of 70%n", right);
        assertThat(right).isGreaterThanOrEqualTo(63);
    }

    @Test
    void independentViews() {
        long silent = LongStream.range(FIRST_SEED, FIRST_SEED + 100)
                .filter(seed -> ComponentCountTest.count(Recordings.withPrivateSources(10, 0, 2000, seed)) == 0)
                .count();
        System.out.printf("nothing is shared: %d of 100%n", silent);
        assertThat(silent).isGreaterThanOrEqualTo(90);
    }

    @Test
    void shrinkage() {
        for (double likeness : new double[] {0.7, 0}) {
            for (int samples : new int[] {200, 2000, 20_000}) {
                double[] means = new double[3];
                for (long seed = FIRST_SEED; seed < FIRST_SEED + 10; seed++) {
                    double[][][] data = Recordings.weaklyShared(samples + 4000, likeness, seed);
                    double[] rescaled = leftOutR2(Shica.j(), data, samples, 1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2);
                    means[0] += rescaled[0] / 10;
                    means[1] += Arrays.stream(rescaled).max().orElseThrow() / 10;
                    means[2] += leftOutR2(Shica.j().autoShrinkage(), data, samples, 1)[0] / 10;
                }
                System.out.printf(
                        "likeness %.1f, n %d: default %.4f, best factor %.4f, auto %.4f%n",
                        likeness, samples, means[0], means[1], means[2]);
                assertThat(means[2]).isGreaterThan(means[0] - 5e-4);
            }
        }
    }
}
