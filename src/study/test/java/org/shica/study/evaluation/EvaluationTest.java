package org.shica.study.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Standardization;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.simulation.Simulation;
import org.shica.testing.Prerequisites;

class EvaluationTest {
    @ParameterizedTest
    @ValueSource(strings = {"ml", "j", "mcca", "groupica", "srm"})
    void r2IsThatOfTheModelsOwnPrediction(String method) {
        double[][][] data = Simulation.mixed(4, 3, 1003, 1).sensors(300, 2).arrays();
        Shica shica = Shica.method(method).components(3);
        try (Views views = Views.copyOf(data)) {
            List<Double> scored = scores(Evaluation.of(shica).folds(2).splits(0), views)
                    .leftOutR2()
                    .parts();
            for (int target = 0; target < 4; target++) {
                double expected =
                        (r2(shica, views, data, target, 0, 501) + r2(shica, views, data, target, 501, 1003)) / 2;
                assertThat(scored.get(target)).isCloseTo(expected, within(1e-9));
            }
        }
    }

    /** With so many channels, a reduction that had seen the held-out samples would find them shared. */
    @ParameterizedTest
    @ValueSource(strings = {"ml", "j", "mcca", "groupica", "srm"})
    void pureNoiseScoresChance(String method) {
        double[][][] noise = new double[8][][];
        Arrays.setAll(noise, i -> Simulation.gaussian(2, 60, 300, i).sources());
        Shica shica = Shica.method(method)
                .components(3)
                .reduction(Reduction.SRM)
                .standardization(Standardization.CHANNEL)
                .maxIterations(30);
        try (Views views = Views.copyOf(noise)) {
            MethodScores scores = scores(Evaluation.of(shica), views);
            assertThat(scores.leftOutR2().high()).isNegative();
            assertThat(scores.segmentMatching().value())
                    .isCloseTo(scores.segmentMatching().chance(), within(0.02));
            assertThat(scores.splitHalfDistance().value())
                    .isCloseTo(scores.splitHalfDistance().chance(), within(0.06));
        }
    }

    @Test
    void sharedSignalBeatsChance() {
        try (Views views = Simulation.mixed(8, 4, 2000, 0).views()) {
            MethodScores scores = scores(Evaluation.of(Shica.ml()).splits(2), views);
            assertThat(scores.leftOutR2().value())
                    .isBetween(scores.leftOutR2().low(), scores.leftOutR2().high());
            assertThat(scores.leftOutR2().low()).isGreaterThan(0.5);
            assertThat(scores.segmentMatching().low()).isGreaterThan(0.9);
            assertThat(scores.splitHalfDistance().high()).isLessThan(0.6);
            assertThat(scores.splitHalfDistance().chance()).isGreaterThan(1.3);
            assertThat(scores(Evaluation.of(Shica.ml().threads(1)).splits(2), views)
                            .leftOutR2())
                    .isEqualTo(scores.leftOutR2());
        }
    }

    @Test
    void runOffsetsChangeNothing() {
        double[][][] data = Simulation.mixed(4, 3, 600, 1).arrays();
        double plain = r2WithRuns(data);
        for (double[][] view : data) {
            for (double[] channel : view) {
                Arrays.setAll(channel, t -> channel[t] + (t < 250 ? 1000 : -40));
            }
        }
        assertThat(r2WithRuns(data)).isGreaterThan(0.4).isCloseTo(plain, within(1e-6));
    }

    @Test
    void missingSamplesAreLeftOutIfAllowedAndNamedIfNot() {
        double[][][] data = Simulation.mixed(5, 3, 1000, 2).arrays();
        double complete;
        try (Views views = Views.copyOf(data)) {
            complete = scores(Evaluation.of(Shica.ml()), views).leftOutR2().value();
        }
        Arrays.fill(data[1][2], 700, 900, Double.NaN);
        Arrays.fill(data[3][0], 400, 600, Double.NaN);
        try (Views views = Views.copyOf(data)) {
            MethodScores scores = scores(Evaluation.of(Shica.ml().allowMissing(true)), views);
            assertThat(scores.leftOutR2().value()).isCloseTo(complete, within(0.03));
            assertThat(scores.segmentMatching().value()).isGreaterThan(0.7);
            assertThat(scores.splitHalfDistance().value()).isLessThan(0.8);
            assertThatThrownBy(() -> Evaluation.of(Shica.ml()).run(views))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("view 1", "700");
        }
    }

    @Test
    void whatCannotBeMeasuredIsNullWithAWarning(@TempDir Path folder) {
        try (Views views = Simulation.gaussian(3, 2, 60, 0).views()) {
            Path file = folder.resolve("evaluation.json");
            EvaluationJson.write(Evaluation.of(Shica.j()).run(views), file);
            JsonObject json = Json.read(file);
            assertThat(json.number("left_out_r2")).isPositive();
            assertThat(json.has("segment_matching_accuracy")).isFalse();
            assertThat(json.has("split_half_distance")).isFalse();
            assertThat(String.join(" ", json.strings("warnings"))).contains("'segment'", "needs 4 subjects");
            assertThatThrownBy(() -> Evaluation.of(Shica.j()).folds(31).run(views))
                    .hasMessageContaining("'folds'");
        }
    }

    @Test
    void aliceIsPredictedWithoutItsCorruptSubject() {
        List<Shica> methods = List.of(Shica.j(), Shica.ml()).stream()
                .map(method -> method.standardization(Standardization.CHANNEL).skipBadViews(true))
                .toList();
        try (Study study = Study.open(List.of(Prerequisites.sharedData("alice-fmri")), ReadOptions.defaults())) {
            EvaluationResult result = Evaluation.of(methods).run(Views.of(study.sources()));
            assertThat(result.viewNames()).hasSize(27).noneMatch(name -> name.contains("s33"));
            assertThat(result.warnings())
                    .filteredOn(warning -> warning.contains("s33"))
                    .hasSize(1);
            assertThat(result.scores().get(0).leftOutR2().value()).isGreaterThanOrEqualTo(0.02);
            assertThat(result.scores().get(1).leftOutR2().value()).isGreaterThanOrEqualTo(0);
        }
    }

    private static MethodScores scores(Evaluation evaluation, Views views) {
        return evaluation.run(views).scores().get(0);
    }

    private static double r2WithRuns(double[][][] data) {
        try (Views views = Views.copyOf(data)) {
            Views runs = views.describedBy(views.sources().stream()
                    .map(view -> view.info().withRuns(List.of(250L, 350L)))
                    .toList());
            return scores(Evaluation.of(Shica.j()), runs).leftOutR2().value();
        }
    }

    private static double r2(Shica shica, Views views, double[][][] data, int target, int from, int to) {
        SharedModel model = shica.fit(views.excluding(from, to));
        double[][] predicted = model.predict(views.slice(from, to), target);
        double[] mean = model.mean(target);
        double sum = 0;
        for (int c = 0; c < mean.length; c++) {
            double error = 0;
            double deviation = 0;
            for (int t = from; t < to; t++) {
                error += Math.pow(data[target][c][t] - predicted[c][t - from], 2);
                deviation += Math.pow(data[target][c][t] - mean[c], 2);
            }
            sum += 1 - error / deviation;
        }
        return sum / mean.length;
    }
}
