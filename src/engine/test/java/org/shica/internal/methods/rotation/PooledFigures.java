package org.shica.internal.methods.rotation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Studies;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;

/** Prints the simulated figures of docs/measurements.md. The build does not run it. */
class PooledFigures {
    private static final int SEEDS = Integer.getInteger("seeds", 30);
    private static final int FIRST_SEED = 1000;

    static double recoveryUnderPrivateSources(Shica method, long seed) {
        PlantedStudy.Draw study = PlantedStudy.underPrivateSources(seed).draw(2000);
        return Studies.recovery(study.sources(), Studies.sources(method.components(5), study.views()));
    }

    static double amari(String kind, long seed) {
        if (kind.equals("spectra")) {
            PlantedStudy study = new PlantedStudy(5, 4, 0, 0, 0, false, new double[] {0, 0.4, 0.7, 0.9}, seed);
            SharedModel model =
                    Studies.fit(Shica.pooled(), study.draw(10_000, 1).views());
            return IntStream.range(0, 5)
                    .mapToDouble(i -> Amari.distance(model.unmixing(i), study.maps(i)))
                    .average()
                    .orElseThrow();
        }
        Simulation study = Studies.paper(kind, 10_000, seed);
        return Amari.distance(Studies.fit(Shica.pooled(), study.arrays()), study);
    }

    static double coverage(int samples, int channels, double likeness, double noise, boolean laplace, long seed) {
        double[] autocorrelations = laplace ? new double[4] : new double[] {0, 0.3, 0.6, 0.8};
        PlantedStudy study = new PlantedStudy(10, channels, likeness, 5, noise, laplace, autocorrelations, seed);
        return PlantedStudy.coverage(
                Studies.fit(Shica.pooled().components(4), study.draw(samples).views()), study.draw(1000));
    }

    @Test
    void separation() {
        print("weakest correlation under private sources", seed -> recoveryUnderPrivateSources(Shica.pooled(), seed));
        for (String kind : List.of("gaussian", "laplace", "mixed", "spectra")) {
            print("Amari distance, " + kind, seed -> amari(kind, seed));
        }
    }

    @Test
    void calibration() {
        for (boolean laplace : new boolean[] {true, false}) {
            for (double noise : new double[] {1, 6}) {
                String name = "coverage, " + (laplace ? "Laplace" : "AR(1)") + ", sensor noise " + noise;
                print(name + ", n = 300, 100 channels", seed -> coverage(300, 100, 0.7, noise, laplace, seed));
                print(name + ", n = 2000, 40 channels", seed -> coverage(2000, 40, 0.7, noise, laplace, seed));
            }
        }
    }

    private static void print(String name, IntToDoubleFunction measure) {
        double[] values = IntStream.range(FIRST_SEED, FIRST_SEED + SEEDS)
                .mapToDouble(measure)
                .sorted()
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "%s: least %.3g, median %.3g, mean %.3g, most %.3g%n",
                name,
                values[0],
                (values[(SEEDS - 1) / 2] + values[SEEDS / 2]) / 2,
                Arrays.stream(values).average().orElseThrow(),
                values[SEEDS - 1]);
        assertThat(values).doesNotContain(Double.NaN);
    }
}
