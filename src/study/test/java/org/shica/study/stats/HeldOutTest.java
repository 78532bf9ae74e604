package org.shica.study.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.shica.ComponentQuality.TestedOn;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Spans;
import org.shica.internal.model.FittedModel;
import org.shica.study.internal.statistics.Descriptives;
import org.shica.study.stats.ContrastResult.Amplitude;
import org.shica.study.stats.ContrastResult.Effect;

class HeldOutTest {
    private static final Contrast CONTRAST = Contrast.of("deviant", "standard");

    private final Studies study = new Studies(1);

    @Test
    void aContrastSaysWhichAndWhenAndAmplitudesAreInTheRecordingsUnit() {
        List<Matrix> data = IntStream.range(0, Studies.SUBJECTS)
                .mapToObj(i -> Matrix.sideBySide(study.epoch(i, 4, 4, 0, 0.3), study.epoch(i, 4, 6, 0, 0.3)))
                .toList();
        try (Views arrays = Studies.of(data::get);
                Views doubled = Studies.of(i -> data.get(i).scaled(i == 0 ? 2 : 1))) {
            Views views = Studies.asEpochs(arrays, "standard", "deviant");
            Statistics statistics =
                    Statistics.of(Shica.auto().components(2).fit(views)).contrast(CONTRAST);
            StatisticsResult result = statistics.run(views);
            assertThat(result.heldOut()).isEqualTo(TestedOn.SUBJECTS);
            Effect effect = largest(result);
            assertThat(result.agreement()[0][effect.component()]).isGreaterThan(0.8);
            assertThat(effect.pValue()).isLessThan(0.01);
            assertThat(result.contrast().orElseThrow().errors().difference()[effect.component()][60])
                    .isBetween(0.01 * effect.effect(), 0.15 * effect.effect());
            assertThat(effect.time()).isCloseTo(0.4, within(0.025)).isBetween(effect.from(), effect.to());
            List<Amplitude> amplitudes = amplitudes(result, effect.component());
            for (Amplitude one : amplitudes) {
                double[] map = study.maps(one.view()).column(1);
                assertThat(one.amplitude()).isCloseTo(6 * Math.sqrt(Vectors.dot(map, map)), withinPercentage(15));
            }
            StatisticsResult again = statistics.run(Studies.asEpochs(doubled, "standard", "deviant"));
            assertThat(amplitudes(again, effect.component()).get(0).amplitude())
                    .isCloseTo(2 * amplitudes.get(0).amplitude(), withinPercentage(1));

            assertThatThrownBy(() -> statistics.contrast(CONTRAST.between(1, 2)).run(views))
                    .hasMessageContaining("0.2 to 0.59");
            assertThatThrownBy(() -> statistics
                            .contrast(Contrast.of("novel", "standard"))
                            .run(views))
                    .hasMessageContainingAll("novel", "standard", "deviant");
            assertThatThrownBy(() -> statistics
                            .contrast(Contrast.of("Deviant", "deviant"))
                            .run(views))
                    .hasMessageContaining("twice");
        }
    }

    @Test
    void aLaterAndNoisierConditionKeepsItsSize() {
        StatisticsResult result = contrastOf(
                Shica.auto().components(2), i -> study.epoch(i, 6, 6, 0.04, 0.6), i -> study.epoch(i, 6, 6, 0, 0.3));
        assertThat(lateSize(result, "deviant")).isCloseTo(6, withinPercentage(7));
        assertThat(lateSize(result, "standard")).isCloseTo(6, withinPercentage(7));
    }

    @Test
    void conditionsThatCancelKeepTheirSizesAndLendNoneToSpareComponents() {
        StatisticsResult result = contrastOf(
                Shica.auto().components(4), i -> study.epoch(i, 6, 6, 0, 0.3), i -> study.epoch(i, 6, -6, 0, 0.3));
        double deviant = lateSize(result, "deviant");
        assertThat(Math.abs(deviant)).isCloseTo(6, withinPercentage(10));
        assertThat(lateSize(result, "standard")).isCloseTo(-deviant, withinPercentage(10));
        List<Effect> effects = result.contrast().orElseThrow().effects();
        assertThat(result.spare())
                .isNotEmpty()
                .allSatisfy(a -> assertThat(Math.abs(effects.get(a).effect())).isLessThan(2));
    }

    @Test
    void conditionsThatWereCentredApartDoNotDifferBeforeTheEvent() {
        ContrastResult found = contrastOf(
                        Shica.auto().components(2).option("centre", "runs"),
                        i -> study.epoch(i, 4, 12, 0, 0.3),
                        i -> study.epoch(i, 4, 4, 0, 0.3))
                .contrast()
                .orElseThrow();
        assertThat(found.effects()).anyMatch(effect -> effect.pValue() < 0.01);
        assertThat(Arrays.stream(found.pValues()).flatMapToDouble(row -> Arrays.stream(row, 0, 20)))
                .allMatch(p -> p > Statistics.LEVEL);
    }

    @Test
    void theSummaryGivesCustomaryUnitsAndSaysWhichComponentsAreSpare() {
        double[][] none = new double[1][0];
        ContrastResult found = new ContrastResult(
                CONTRAST,
                "T",
                12,
                List.of(),
                new double[0],
                none,
                none,
                new ContrastResult.Errors(none, none, none),
                none,
                List.of(new Effect(0, 6.9e-13, 0.4, 0.3, 0.5, 0.01)),
                List.of());
        StatisticsResult result = new StatisticsResult(
                List.of(),
                Timeline.ofRuns(List.of(1L)),
                List.of(0),
                List.of(),
                List.of(),
                List.of(),
                new double[1][1],
                TestedOn.TIME,
                Optional.empty(),
                Optional.of(found),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                "",
                List.of());
        assertThat(result.summary().get(0).text())
                .contains("component 0 (spare, not shared; from 0.3 to 0.5 s, by up to 690 fT");
    }

    @Test
    void amplitudesAreMeasuredOnOneTypeOfSensorInAllSubjects() {
        List<ViewInfo> views = Stream.of(List.of("mag", "grad", "grad"), List.of("grad", "grad", "mag"))
                .map(types -> ViewInfo.of("sub", 3, 10).withChannelTypes(types))
                .toList();
        List<Sensors> sensors = Sensors.of(views, List.of("T, T/m", "T/m, T"));
        assertThat(sensors).extracting(Sensors::unit).containsExactly("T/m", "T/m");
        assertThat(sensors.get(0).channels()).containsExactly(1, 2);
    }

    @Test
    void latenciesOfEpochsAreOnEachRecordingsOwnClock() {
        String[] conditions = IntStream.range(0, 8)
                .mapToObj(e -> (e < 4 ? "standard" : "deviant") + "/left")
                .toArray(String[]::new);
        try (Views arrays = Studies.of(i -> Matrix.sideBySide(IntStream.range(0, 8)
                .mapToObj(e -> study.epoch(i, 4, e < 4 ? 4 : 6, 0.02 * (i % 3 - 1), 0.3))
                .toArray(Matrix[]::new)))) {
            Views views = Studies.asEpochs(arrays, conditions);
            SharedModel model =
                    Shica.auto().components(2).option("delays", "0.05").fit(views);
            assertThat(model.delays()[2]).isCloseTo(0.02, within(0.005));
            StatisticsResult result =
                    Statistics.of(model).contrast(CONTRAST.between(0.3, 0.5)).run(views);
            assertThat(result.contrast().orElseThrow().pValues()[0][0]).isNaN();
            for (Amplitude one : amplitudes(result, largest(result).component())) {
                assertThat(one.latency()).isCloseTo(0.4 + 0.02 * (one.view() % 3 - 1), within(0.012));
            }
        }
    }

    /** If no filter sees a difference, turning half of the subjects' differences over changes only their signs. */
    @Test
    void withUnlikeHeadsTheFiltersOfTimeCoursesDoNotSeeTheDifferenceOfConditions() {
        Studies unlike = new Studies(1, 0, 1);
        List<Matrix> epochs = IntStream.range(0, 2 * Studies.SUBJECTS)
                .mapToObj(e -> Studies.baselineCorrected(unlike.epoch(e / 2, 8, 8, 0, 1)))
                .toList();
        double[][][] straight = new double[Studies.SUBJECTS][2][2 * Studies.EPOCH];
        double[][][] turned = new double[Studies.SUBJECTS][2][2 * Studies.EPOCH];
        try (Views given = Studies.of(i -> Matrix.sideBySide(epochs.get(2 * i), epochs.get(2 * i + 1)));
                Views swapped =
                        Studies.of(i -> Matrix.sideBySide(epochs.get(2 * i + i % 2), epochs.get(2 * i + 1 - i % 2)))) {
            Views views = Studies.asEpochs(given, "a", "b");
            Statistics statistics = Statistics.of(Shica.auto().components(2).fit(views));
            assertThat(statistics.timeCourses(Studies.into(straight)).run(views).heldOut())
                    .isEqualTo(TestedOn.TIME);
            statistics.timeCourses(Studies.into(turned)).run(Studies.asEpochs(swapped, "a", "b"));
        }
        assertThat(turned[0][0]).containsExactly(straight[0][0], within(1e-3));
        assertThat(turned[1][0][55]).isCloseTo(straight[1][0][Studies.EPOCH + 55], within(1e-3));
    }

    /** With as many components as channels, a blend of all of them could follow any target, and so could carry anything. */
    @Test
    void aRefitToTheMeanCannotRebuildWhatTheModelHasSeen() {
        Matrix sources = study.sources(Studies.FILM);
        try (Views views = Studies.of(i -> study.film(i, sources, 0.3))) {
            SharedModel model = Shica.auto().components(Studies.CHANNELS).fit(views);
            assertThat(Refit.isChance(model, 2)).isTrue();
            double[][] target = model.transform(views);
            Refit refit = Refit.ofMean(
                    model,
                    views,
                    IntStream.range(0, Studies.SUBJECTS).toArray(),
                    (a, t) -> target[a][t] + 0.5 * target[2][t],
                    "to the mean");
            double[] found =
                    Descriptives.standardized(refit.views().get(0).unmixing().row(0));
            assertThat(found).containsExactly(Descriptives.standardized(model.unmixing(0)[0]), within(0.3));
        }
    }

    @Test
    void aRefitToFewSamplesStillGivesEveryComponent() {
        Matrix sources = study.sources(Studies.FILM);
        try (Views views = Studies.of(i -> study.film(i, sources, 0.3))) {
            SharedModel model = Shica.auto().components(Studies.CHANNELS).fit(views);
            double[][] target = model.transform(views);
            Refit refit = Refit.of(
                    model,
                    views.slice(0, 16),
                    IntStream.range(0, Studies.SUBJECTS).toArray(),
                    (a, t) -> target[a][t],
                    "to a part");
            assertThat(refit.views().get(0).unmixing().toArrays()).hasNumberOfRows(Studies.CHANNELS);
            assertThat(Arrays.stream(refit.views().get(0).unmixing().toArrays()))
                    .allMatch(row -> Vectors.maxAbs(row) > 0);
        }
    }

    /** A subject's course from a fit without both of a pair is the same whatever the other one recorded. */
    @Test
    void aPairIsReadByFiltersThatHaveSeenNeither() {
        List<Matrix> data = IntStream.rangeClosed(0, Studies.SUBJECTS)
                .mapToObj(i -> study.epoch(i % Studies.SUBJECTS, 4, 4, 0, 1))
                .toList();
        try (Views given = Studies.of(data::get);
                Views changed = Studies.of(i -> data.get(i == 1 ? Studies.SUBJECTS : i))) {
            FittedModel model = (FittedModel) Shica.auto().components(2).fit(Studies.asEpochs(given, "a"));
            double[][] sources = model.transform(Studies.asEpochs(given, "a"));
            List<int[]> slots = Collections.nCopies(
                    Studies.SUBJECTS, IntStream.range(0, Studies.CHANNELS).toArray());
            double[][][] read = new double[2][2][];
            for (int k = 0; k < 2; k++) {
                double[][] pair = read[k];
                new OutOfFold(
                                model,
                                Studies.asEpochs(k == 0 ? given : changed, "a"),
                                sources,
                                slots,
                                0,
                                new Workers(model.resources()))
                        .readWithout(
                                List.of(0, 1),
                                stretch -> pair[stretch.view()] = stretch.own().row(0));
            }
            assertThat(read[1][0]).containsExactly(read[0][0], within(1e-9));
            assertThat(read[1][1]).isNotEqualTo(read[0][1]);
        }
    }

    @Test
    void subjectsAgreeDuringAFilmAndNotAtRest() {
        Matrix sources = study.sources(Studies.FILM / 2);
        try (Views views = Studies.of(i -> study.film(i, sources, 0.5))) {
            Statistics statistics = Statistics.of(Shica.auto().components(2).fit(views));
            AgreementOverTime found = statistics
                    .agreementWindow(120)
                    .run(views)
                    .agreementOverTime()
                    .orElseThrow();
            assertThat(found.windows())
                    .extracting(AgreementOverTime.Window::time)
                    .containsExactly(59.5, 119.5, 179.5);
            for (int a = 0; a < 2; a++) {
                assertThat(found.r()[a][0]).isGreaterThan(0.5).isGreaterThan(found.chance()[a][0]);
                assertThat(found.r()[a][2]).isCloseTo(0, within(0.08));
            }
            assertThatThrownBy(() -> statistics.agreementWindow(241).run(views)).hasMessageContaining("3 to 240");
        }
    }

    @Test
    void theMeanOfConditionsWeighsThemByTheirNoise() {
        SplittableRandom random = new SplittableRandom(1);
        Matrix few = Matrix.of(NullSeries.WHITE.draw(40, 200, random)).scaled(2);
        Matrix many = Matrix.of(NullSeries.WHITE.draw(40, 200, random));
        Matrix mean = new ConditionMeans(few, many, new BitSet()).mean();
        assertThat(Vectors.dot(mean.data(), few.data()) / Vectors.dot(few.data(), few.data()))
                .isCloseTo(0.2, within(0.02));
        assertThat(new ConditionMeans(many, few, new BitSet()).mean().data())
                .containsExactly(mean.data(), within(1e-12));
    }

    @Test
    void eachFoldOfTimeTakesAShareOfEveryCondition() {
        List<Segment> epochs = IntStream.range(0, 12)
                .mapToObj(e -> new Segment(0, 10, -0.1, e < 8 ? "standard" : "deviant"))
                .toList();
        assertThat(TimeFolds.of(new Timeline(10, epochs, List.of(), List.of())).get(1))
                .containsExactly(new Span(20, 40), new Span(90, 100));
    }

    @Test
    void aFitWithoutAFoldAlsoLacksItsNeighboursInTheSameRun() {
        Timeline runs =
                new Timeline(1, List.of(new Segment(0, 400, 0, ""), new Segment(1, 400, 0, "")), List.of(), List.of());
        SplittableRandom random = new SplittableRandom(1);

        assertThat(Spans.of(TimeFolds.training(runs, List.of(new Span(200, 400)), 10), 0))
                .containsExactly(new Span(0, 190), new Span(400, 800));
        assertThat(TimeFolds.margin(NullSeries.WHITE.draw(2, 800, random), runs))
                .isEqualTo(1);
        assertThat(TimeFolds.margin(NullSeries.AR_90.draw(2, 800, random), runs))
                .isBetween(7, 15);
        assertThat(TimeFolds.margin(NullSeries.RANDOM_WALK.draw(2, 800, random), runs))
                .isEqualTo(400 / 16);
    }

    private static StatisticsResult contrastOf(
            Shica method, IntFunction<Matrix> deviant, IntFunction<Matrix> standard) {
        try (Views arrays = Studies.of(i -> Matrix.sideBySide(standard.apply(i), deviant.apply(i)))) {
            Views views = Studies.asEpochs(arrays, "standard", "deviant");
            return Statistics.of(method.fit(views)).contrast(CONTRAST).run(views);
        }
    }

    /** Returns the late source's mean size in a condition: its amplitudes over the lengths of its maps. */
    private double lateSize(StatisticsResult result, String condition) {
        ContrastResult found = result.contrast().orElseThrow();
        int late = Math.abs(found.second()[0][60]) > Math.abs(found.second()[1][60]) ? 0 : 1;
        return found.amplitudes().stream()
                .filter(one -> one.component() == late && one.condition().equals(condition))
                .mapToDouble(one -> {
                    double[] map = study.maps(one.view()).column(1);
                    return one.amplitude() / Math.sqrt(Vectors.dot(map, map));
                })
                .average()
                .orElseThrow();
    }

    private static Effect largest(StatisticsResult result) {
        return result.contrast().orElseThrow().effects().stream()
                .max(Comparator.comparingDouble(Effect::effect))
                .orElseThrow();
    }

    private static List<Amplitude> amplitudes(StatisticsResult result, int component) {
        List<Amplitude> found = result.contrast().orElseThrow().amplitudes().stream()
                .filter(one -> one.component() == component && one.condition().equals("deviant"))
                .toList();
        assertThat(found).hasSize(Studies.SUBJECTS);
        return found;
    }
}
