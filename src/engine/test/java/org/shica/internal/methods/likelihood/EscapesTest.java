package org.shica.internal.methods.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Studies;
import org.shica.Views;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.SampleData;

class EscapesTest {
    @Test
    void reseedingDependsNeitherOnTheOrderOfTheViewsNorOnTheirSigns() {
        double[][][] arrays = noise(12, 4, 60);
        double[][][] shuffled = new double[12][][];
        Arrays.setAll(
                shuffled,
                i -> Matrix.of(arrays[(5 * i + 3) % 12])
                        .scaled(i % 2 == 0 ? 1 : -1)
                        .toArrays());
        SharedModel model = Studies.fit(Shica.ml(), arrays);
        assertThat(model.diagnostics().dataPasses())
                .isGreaterThan(2 * model.diagnostics().iterations());
        assertThat(Studies.loss(Studies.fit(Shica.ml(), shuffled))).isCloseTo(Studies.loss(model), within(1e-7));
    }

    @Test
    void aHeavyTailedSignalReplacesAnEmptyComponentOnlyBesideAHeywoodCase() {
        double[][][] arrays = noise(4, 3, 2_000);
        for (int t = 0; t < 2_000; t += 50) {
            arrays[2][1][t] *= 12;
        }
        Matrix[] unmixing = new Matrix[4];
        Arrays.fill(unmixing, Matrix.identity(3));
        try (Views views = Views.copyOf(arrays);
                SampleData data = Studies.whitened(views, Settings.DEFAULTS, Resources.defaults())) {
            Likelihood likelihood = new Likelihood(data, Collections.nCopies(3, Prior.PAPER));
            Loadings calm = new Loadings(unmixing, Matrix.of(4, 3, (i, a) -> 0.05));
            assertThat(ComponentExchange.of(data, likelihood, calm)).isEmpty();

            Loadings heywood = new Loadings(unmixing, Matrix.of(4, 3, (i, a) -> i == 0 && a == 0 ? 5 : 0.05));
            Optional<Loadings> exchanged = ComponentExchange.of(data, likelihood, heywood);
            assertThat(exchanged).isPresent();
            assertThat(Arrays.stream(exchanged.get().angles().row(2)).max()).hasValue(3);
            assertThat(likelihood.at(exchanged.get()).loss())
                    .isLessThan(likelihood.at(heywood).loss() - 0.1);
        }
    }

    private static double[][][] noise(int views, int channels, int samples) {
        Random random = new Random(1);
        double[][][] arrays = new double[views][][];
        Arrays.setAll(
                arrays,
                i -> Matrix.of(channels, samples, (c, t) -> random.nextGaussian())
                        .toArrays());
        return arrays;
    }
}
