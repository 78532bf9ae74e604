package org.shica.study.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.ViewReader;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.simulation.Simulation;

class ScrambledTest {
    @ParameterizedTest
    @ValueSource(ints = {999, 1000, 8193})
    void aViewKeepsItsCovarianceAndSharesNothingWithItsCopy(int n) {
        double[][] view = Simulation.laplace(2, 3, n, 1).arrays()[0];
        for (double[] channel : view) {
            double mean = Arrays.stream(channel).average().orElseThrow();
            Arrays.setAll(channel, t -> channel[t] - mean);
        }
        Matrix[] scrambled = scrambled(view, view);
        Matrix covariance = Matrix.of(view).timesTransposed(Matrix.of(view));

        assertThat(scrambled[1].timesTransposed(scrambled[1]).data()).containsExactly(covariance.data(), within(1e-7));
        assertThat(scrambled[0].timesTransposed(scrambled[1]).get(0, 0) / covariance.get(0, 0))
                .isCloseTo(0, within(0.12));
        assertThat(scrambled(view, view)[1].data()).isEqualTo(scrambled[1].data());
    }

    @Test
    void gapsAndFlatChannelsStay() {
        double[][] view = Simulation.laplace(2, 3, 300, 1).arrays()[0];
        Arrays.fill(view[0], 10, 20, Double.NaN);
        Arrays.fill(view[1], 0.1);
        Matrix scrambled = scrambled(view, view)[0];

        assertThat(Arrays.copyOfRange(scrambled.row(0), 10, 20)).containsOnly(Double.NaN);
        assertThat(Arrays.stream(scrambled.row(0)).filter(Double::isFinite)).hasSize(290);
        assertThat(scrambled.row(1)).containsExactly(new double[300], within(0.0));
    }

    /** Any two fits to short smooth signals find like curves, which turning one round in time does not show. */
    @Test
    void smoothSignalsThatShareNothingScoreChance() {
        double[][][] views = new double[12][][];
        Arrays.setAll(views, i -> Simulation.gaussian(1, 12, 200, i).sources());
        for (double[][] view : views) {
            for (double[] channel : view) {
                Arrays.setAll(channel, t -> channel[t] + (t > 0 ? 0.95 * channel[t - 1] : 0));
            }
        }
        try (Views study = Views.copyOf(views)) {
            Score distance = Evaluation.of(Shica.j().components(6))
                    .folds(2)
                    .run(study)
                    .scores()
                    .get(0)
                    .splitHalfDistance();
            assertThat(distance.chance()).isLessThan(1).isCloseTo(distance.value(), within(0.15));
        }
    }

    private static Matrix[] scrambled(double[][]... arrays) {
        try (Views views = Views.copyOf(arrays);
                Scrambled scrambled =
                        Scrambled.of(views.sources(), new SplittableRandom(1), new Workers(Resources.defaults()));
                Views copies = scrambled.views()) {
            return copies.sources().stream()
                    .map(copy -> {
                        Matrix values = new Matrix(arrays[0].length, arrays[0][0].length);
                        try (ViewReader reader = copy.open()) {
                            reader.read(0, values.rows(), 0, values.columns(), values.data(), 0, values.columns());
                        }
                        return values;
                    })
                    .toArray(Matrix[]::new);
        }
    }
}
