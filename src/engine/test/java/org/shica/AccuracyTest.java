package org.shica;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

class AccuracyTest {
    private static final Shica ADAPTIVE = Shica.ml().density(Density.ADAPTIVE);

    @ParameterizedTest
    @CsvSource({
        "j, gaussian, 1000, 2.9e-3", "ml, gaussian, 1000, 1.6e-3", "ml, laplace, 1000, 6.3e-3",
                "ml, mixed, 1000, 3.2e-3",
        "j, gaussian, 10000, 2.9e-4", "ml, gaussian, 10000, 1.6e-4", "ml, laplace, 10000, 5.6e-4",
                "ml, mixed, 10000, 3.2e-4"
    })
    void thePapersSimulationsAreSeparatedInFewPasses(String method, String kind, int samples, double expected) {
        double[] passes = new double[100];
        double distance = Studies.median(passes.length, seed -> {
            Simulation study = Studies.paper(kind, samples, seed);
            SharedModel model = Studies.fit(Shica.method(method), study.arrays());
            assertThat(model.diagnostics().converged()).isTrue();
            passes[seed] = model.diagnostics().dataPasses();
            return Amari.distance(model, study);
        });
        assertThat(distance).isLessThan(1.3 * expected);
        assertThat(Studies.median(passes.length, seed -> passes[seed])).isLessThanOrEqualTo(60);
    }

    @Test
    void aLearnedDensitySeparatesWhatThePapersCannot() {
        for (SourceKind[] kinds : new SourceKind[][] {
            {SourceKind.UNIFORM, SourceKind.UNIFORM},
            {SourceKind.BINARY, SourceKind.BINARY},
            {SourceKind.UNIFORM, SourceKind.LAPLACE}
        }) {
            Simulation study =
                    Simulation.of(5, 10_000, 77).add(2, kinds[0], 1, 1).add(2, kinds[1], 1, 1);
            assertThat(distance(ADAPTIVE, study, study.arrays())).isLessThan(0.01);
            assertThat(distance(Shica.ml(), study, study.arrays())).isGreaterThan(0.1);
        }
    }

    @Test
    void aLearnedDensityHasTheSourcesSkewAndUnitVariance() {
        double[][][] arrays =
                Simulation.of(5, 5_000, 3).add(2, SourceKind.SKEWED, 0.5, 0.5).arrays();
        SharedModel model = Studies.fit(ADAPTIVE, arrays);
        double[][] sources = Studies.transform(model, arrays);
        for (int a = 0; a < 2; a++) {
            double[] weights =
                    model.diagnostics().evidence(Evidence.DENSITY_WEIGHTS).orElseThrow()[a];
            double[] means =
                    model.diagnostics().evidence(Evidence.DENSITY_MEANS).orElseThrow()[a];
            double[] variances =
                    model.diagnostics().evidence(Evidence.DENSITY_VARIANCES).orElseThrow()[a];
            double second = 0;
            double third = 0;
            for (int k = 0; k < weights.length; k++) {
                second += weights[k] * (means[k] * means[k] + variances[k]);
                third += weights[k] * means[k] * (means[k] * means[k] + 3 * variances[k]);
            }
            assertThat(second).isBetween(0.999, 1.001);
            assertThat(third
                            / Arrays.stream(sources[a])
                                    .map(s -> s * s * s)
                                    .average()
                                    .orElseThrow())
                    .isBetween(0.7, 1.4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "laplace", "mixed"})
    void aLearnedDensityCostsLittleWhereThePapersWillDo(String kind) {
        double ratio = Studies.median(5, seed -> {
            Simulation study = Studies.paper(kind, 10_000, 200 + seed);
            return distance(ADAPTIVE, study, study.arrays()) / distance(Shica.ml(), study, study.arrays());
        });
        assertThat(ratio).isLessThan(1.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "laplace", "mixed"})
    void aFifthMissingFromEachViewAtMostDoublesTheDistance(String kind) {
        double ratio = Studies.median(7, seed -> {
            Simulation study = Studies.paper(kind, 5_000, 300 + seed);
            double[][][] arrays = Studies.withAFifthMissing(study);
            return distance(Shica.ml().allowMissing(true), study, arrays) / distance(Shica.ml(), study, study.arrays());
        });
        assertThat(ratio).isLessThan(2);
    }

    private static double distance(Shica shica, Simulation study, double[][][] arrays) {
        SharedModel model = Studies.fit(shica, arrays);
        assertThat(model.diagnostics().converged()).isTrue();
        return Amari.distance(model, study);
    }
}
