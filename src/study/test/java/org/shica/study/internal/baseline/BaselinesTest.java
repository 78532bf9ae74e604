package org.shica.study.internal.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Covariance;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.study.evaluation.Evaluation;
import org.shica.study.internal.statistics.ComponentDistance;
import org.shica.testing.Prerequisites;

class BaselinesTest {
    @ParameterizedTest
    @ValueSource(strings = {"mvica", "groupica", "canica"})
    void separatesLaplaceSourcesBehindMoreSensors(String method) {
        Simulation truth = Simulation.laplace(5, 4, 20_000, 1).sensors(12, 0.1);
        try (Views views = truth.views()) {
            SharedModel model = Shica.method(method).components(4).fit(views);
            assertThat(model.diagnostics().converged()).isTrue();
            assertThat(Amari.distance(model, truth)).isLessThan(0.005);
            assertThat(Arrays.stream(ComponentDistance.matched(truth.sources(), model.transform(views))))
                    .allMatch(d -> d < 0.4);
            assertThat(Shica.method(method).components(4).threads(1).fit(views).unmixing(0))
                    .isDeepEqualTo(model.unmixing(0));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mvica", "groupica", "canica"})
    void separatesWithManyViews(String method) {
        Simulation truth = Simulation.laplace(100, 4, 3000, 1);
        try (Views views = truth.views()) {
            assertThat(Amari.distance(Shica.method(method).fit(views), truth)).isLessThan(0.01);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mvica", "groupica", "canica", "srm"})
    void predictsALeftOutViewAboutAsWellAsShica(String method) {
        try (Views views = Simulation.laplace(6, 3, 1500, 2).sensors(40, 1).views()) {
            double[] r2 = Evaluation.of(
                            Shica.ml().components(3), Shica.method(method).components(3))
                    .folds(2)
                    .splits(0)
                    .run(views)
                    .scores()
                    .stream()
                    .mapToDouble(scores -> scores.leftOutR2().value())
                    .toArray();
            assertThat(r2[1]).isGreaterThan(0.3).isCloseTo(r2[0], within(0.05));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mvica", "canica", "srm"})
    void aViewsUnitsDoNotMatter(String method) {
        double[][][] data = Simulation.laplace(4, 3, 2000, 3).sensors(8, 0.3).arrays();
        double[][] before = sources(method, data);
        data[1] = Matrix.of(data[1]).scaled(1e-13).toArrays();
        assertThat(ComponentDistance.matched(before, sources(method, data)))
                .containsExactly(new double[3], within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 30})
    void srmMapsAreOrthogonalAndAligned(int channels) {
        try (Views views =
                Simulation.laplace(4, 3, 2000, 3).sensors(channels, 0.3).views()) {
            SharedModel model = Shica.method("srm").components(3).fit(views);
            assertThat(model.settings()).containsEntry("reduce", "srm");
            Matrix maps = Matrix.of(model.mixing(2)).transposed();
            Matrix gram = maps.timesTransposed(maps);
            assertThat(new double[] {gram.get(0, 1), gram.get(0, 2), gram.get(1, 2)})
                    .containsExactly(new double[3], within(1e-8));
            assertThat(ComponentDistance.table(model.transform(views, 0), model.transform(views, 1, 2, 3))[0][0])
                    .isLessThan(0.9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mvica", "groupica", "canica"})
    void convergesOnRealRecordings(String method) {
        try (Study study = Study.open(List.of(Prerequisites.sharedData("visual-erp")), ReadOptions.defaults())) {
            assertThat(Shica.method(method)
                            .components(10)
                            .fit(Views.of(study.sources()))
                            .diagnostics()
                            .converged())
                    .isTrue();
        }
    }

    @Test
    void aCovarianceIsNotEnough() {
        try (Views views = Simulation.laplace(3, 2, 100, 0).views()) {
            Covariance covariance = Covariance.empty(2, 2, 2).add(views);
            for (String method : List.of("mvica", "groupica", "canica", "srm")) {
                assertThatThrownBy(() -> Shica.method(method).fit(covariance))
                        .isInstanceOf(InvalidInputException.class);
            }
        }
    }

    private static double[][] sources(String method, double[][][] data) {
        try (Views views = Views.copyOf(data)) {
            return Shica.method(method).components(3).fit(views).transform(views);
        }
    }
}
