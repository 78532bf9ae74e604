package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.internal.assessment.Recordings.leftOutR2;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.shica.Shica;
import org.shica.testing.Rates;

/** How well the count of components and the shrinkage are chosen. It runs only when named, as .ci/alarms does. */
class SelectionFigures {
    @Test
    void sharedComponents() {
        Rates.assertRare(
                "a wrong count",
                70,
                0.05,
                seeds -> seeds.filter(seed -> miscounts(2 + (int) (seed % 7), seed))
                        .count());
    }

    @Test
    void independentViews() {
        Rates.assertRare(
                "a count above 0",
                100,
                0.05,
                seeds -> seeds.filter(seed -> miscounts(0, seed)).count());
    }

    private static boolean miscounts(int shared, long seed) {
        return ComponentCountTest.count(Recordings.withPrivateSources(10, shared, 2000, seed)) != shared;
    }

    @Test
    void shrinkage() {
        for (double likeness : new double[] {0.7, 0}) {
            for (int samples : new int[] {200, 2000, 20_000}) {
                double[] means = new double[3];
                for (long seed : Rates.seeds(10).toArray()) {
                    double[][][] data = Recordings.weaklyShared(samples + 4000, likeness, seed);
                    double[] rescaled = leftOutR2(Shica.j(), data, samples, 1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2);
                    means[0] += rescaled[0] / Rates.studies(10);
                    means[1] += Arrays.stream(rescaled).max().orElseThrow() / Rates.studies(10);
                    means[2] += leftOutR2(Shica.j().autoShrinkage(), data, samples, 1)[0] / Rates.studies(10);
                }
                System.out.printf(
                        "likeness %.1f, n %d: default %.4f, best factor %.4f, auto %.4f%n",
                        likeness, samples, means[0], means[1], means[2]);
                assertThat(means[2]).isGreaterThan(means[0] - 5e-4);
            }
        }
    }
}
