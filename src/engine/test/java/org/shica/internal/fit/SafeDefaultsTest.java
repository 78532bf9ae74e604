package org.shica.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Finding;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.SharedCount;

/** What a fit does of its own accord about drift, conditions, loud channels and spikes. */
class SafeDefaultsTest {
    private static final int SAMPLES = 600;
    private static final int STRUCK = 200;

    private record Study(double[][][] values, double[][] sources) {
        static Study of(long seed, int channels, ToDoubleFunction<Random> source) {
            Random random = new Random(seed);
            double[][] sources = new double[2][SAMPLES];
            Arrays.stream(sources).forEach(row -> Arrays.setAll(row, t -> source.applyAsDouble(random)));
            double[][][] values = new double[4][channels][SAMPLES];
            for (double[][] view : values) {
                for (double[] row : view) {
                    double a = random.nextGaussian();
                    double b = random.nextGaussian();
                    Arrays.setAll(row, t -> a * sources[0][t] + b * sources[1][t] + random.nextGaussian());
                }
            }
            return new Study(values, sources);
        }

        static Study of(int channels) {
            return of(1, channels, SafeDefaultsTest::laplace);
        }

        Views views() {
            return Views.copyOf(values);
        }

        Views views(UnaryOperator<ViewInfo> description) {
            Views plain = views();
            return plain.describedBy(plain.sources().stream()
                    .map(view -> description.apply(view.info()))
                    .toList());
        }

        Study struck(int view, int sample) {
            Random random = new Random(view);
            Arrays.stream(values[view]).forEach(row -> row[sample] += 200 * random.nextGaussian());
            return this;
        }

        /** Returns the least share of a source that the components explain together, however they blend. */
        double recovery(double[][] found) {
            double[][] columns = MatrixUtils.createRealMatrix(found).transpose().getData();
            return Arrays.stream(sources)
                    .mapToDouble(truth -> {
                        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
                        regression.newSampleData(truth, columns);
                        return regression.calculateRSquared();
                    })
                    .min()
                    .orElseThrow();
        }
    }

    @ParameterizedTest
    @CsvSource({"ml,12", "ml,700", "pooled,12", "pooled,150", "srm,12"})
    void aLoudChannelIsNamedAndTakesNoComponent(String method, int channels) {
        Study study = Study.of(channels);
        double clean = study.recovery(method(method).fit(study.views()).transform(study.views()));
        Random random = new Random(2);
        Arrays.setAll(study.values[1][5], t -> 1000 * random.nextGaussian());

        SharedModel model = method(method).fit(study.views());

        assertThat(found(model, Finding.Code.LOUD_CHANNEL)).singleElement().satisfies(finding -> {
            assertThat(finding.text()).contains("channel 5 of view 1");
            assertThat(finding.views()).containsExactly(1);
        });
        assertThat(study.recovery(model.transform(study.views()))).isCloseTo(clean, within(0.03));
        assertThat(model.noiseVariance()[1])
                .satisfies(noise -> assertThat(Arrays.stream(noise)).allMatch(v -> v < 1));
        assertThat(found(method(method).option("standardize", "none").fit(study.views()), Finding.Code.LOUD_CHANNEL))
                .isEmpty();
    }

    @Test
    void manyLargeChannelsAndOtherTypesAreNotLoud() {
        Study image = Study.of(200);
        Arrays.stream(image.values)
                .flatMap(view -> Arrays.stream(view).skip(20))
                .forEach(row -> Arrays.setAll(row, t -> row[t] / 1000));
        assertThat(found(method("j").fit(image.views()), Finding.Code.LOUD_CHANNEL))
                .isEmpty();

        Study mixed = Study.of(12);
        Arrays.stream(mixed.values).forEach(view -> Arrays.setAll(view[0], t -> view[0][t] * 1e8));
        List<String> types =
                IntStream.range(0, 12).mapToObj(c -> c == 0 ? "eeg" : "mag").toList();
        assertThat(found(method("j").fit(mixed.views(view -> view.withChannelTypes(types))), Finding.Code.LOUD_CHANNEL))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ml", "pooled", "mvica"})
    void droppedSpikesAreNamedTakeNoComponentAndAreDroppedAgain(String method) {
        Study study = Study.of(12);
        IntStream.range(0, 4).forEach(view -> study.struck(view, STRUCK));
        Views views = study.views(view -> view.withTimeline(view.timeline().withSamplingRate(100)));

        SharedModel model = method(method).option("spikes", "drop").fit(views);

        assertThat(found(model, Finding.Code.SPIKE)).singleElement().satisfies(finding -> {
            assertThat(finding.text()).contains("view 0 at sample 200 (2.000 s) in channel");
            assertThat(finding.views()).containsExactly(0, 1, 2, 3);
        });
        assertThat(found(model, Finding.Code.CLEANED)).isEmpty();
        assertThat(study.recovery(model.transform(views))).isGreaterThan(0.9);
    }

    @ParameterizedTest
    @CsvSource({"ml,12,1", "ml,12,2", "ml,700,1", "pooled,12,1", "pooled,150,1"})
    void theFirstReadPointsToASpikeInOneSubject(String method, int channels, int runs) {
        Views views = Study.of(channels)
                .struck(2, STRUCK)
                .views(view -> runs == 1 ? view : view.withRuns(List.of(300L, 300L)));
        assertThat(secondLook(views, Map.of("method", method)).orElseThrow().asMap())
                .containsEntry("spikes", "drop");
        assertThat(secondLook(views, Map.of("method", method, "spikes", "keep")))
                .isEmpty();
        assertThat(secondLook(views, Map.of("method", method, "clean", "none"))).isEmpty();
    }

    @Test
    void spikesAreFoundAtBordersAndAStepIsNone() {
        for (List<Integer> samples :
                List.of(List.of(0), List.of(1), List.of(298), List.of(299, 300), List.of(7, 400, 599))) {
            Study study = Study.of(12);
            samples.forEach(sample -> study.struck(0, sample));
            assertThat(spikes(study)).isEqualTo(samples);
        }
        Study stepped = Study.of(12);
        Arrays.stream(stepped.values[0]).forEach(row -> Arrays.setAll(row, t -> row[t] + (t < STRUCK ? 0 : 200)));
        assertThat(spikes(stepped)).isEmpty();
    }

    @Test
    void heavyTailsKeepTheirSamples() {
        ToDoubleFunction<Random> student = random -> random.nextGaussian()
                / Math.sqrt(IntStream.range(0, 3)
                                .mapToDouble(k -> Math.pow(random.nextGaussian(), 2))
                                .sum()
                        / 3);
        assertThat(IntStream.range(0, 100)
                        .filter(seed -> !spikes(Study.of(seed, 12, SafeDefaultsTest::laplace))
                                .isEmpty()))
                .isEmpty();
        assertThat(IntStream.range(0, 100)
                        .filter(seed -> !spikes(Study.of(seed, 12, student)).isEmpty()))
                .hasSizeLessThan(6);
    }

    @ParameterizedTest
    @CsvSource({"100, 300, true", "100, 3000, false", "0.5, 15, true", "0.5, 150, false"})
    void aFilmWithALeadInIsNoBriefResponse(double rate, int samples, boolean brief) {
        Timeline timeline = new Timeline(rate, List.of(new Timeline.Segment(0, samples, -2, "")), List.of(), List.of());
        assertThat(SharedCount.isBrief(timeline)).isEqualTo(brief);
    }

    @Test
    void aNewcomersSpikeIsDroppedThoughTheFitMetNone() {
        Views views = Study.of(12).struck(0, STRUCK).views(view -> view);
        Views known = views.select(IntStream.range(1, views.count()).toArray());
        for (String rule : List.of("default", "keep")) {
            SharedModel model = method("auto").option("spikes", rule).fit(known);
            SharedModel larger = model.addView(views.source(0), model.trainingSources(known));
            assertThat(found(larger, Finding.Code.SPIKE)).hasSize(rule.equals("keep") ? 0 : 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, together", "20, runs"})
    void sessionsWithOffsetsOfTheirOwnAreCentredApart(double offset, String centre) {
        Study study = Study.of(12);
        Random random = new Random(1);
        Arrays.stream(study.values).flatMap(Arrays::stream).forEach(row -> {
            double step = offset * random.nextGaussian();
            Arrays.setAll(row, t -> row[t] + (t < 300 ? 0 : step));
        });
        List<Timeline.Segment> epochs = IntStream.range(0, 12)
                .mapToObj(e -> new Timeline.Segment(e / 6, 50, -0.1, e % 2 == 0 ? "face" : "house"))
                .toList();
        Views views = study.views(view -> view.withTimeline(new Timeline(100, epochs, List.of(), List.of()))
                .withKind(ViewInfo.Kind.EVOKED));

        SharedModel model = method("auto").fit(views);

        assertThat(model.settings()).containsEntry("centre", centre);
        assertThat(study.recovery(model.transform(views))).isGreaterThan(0.9);
    }

    @Test
    void conditionsAreCentredTogetherAlsoWhenOneIsTransformedAlone() {
        Study study = Study.of(12);
        Arrays.stream(study.values).flatMap(Arrays::stream).forEach(row -> {
            // Both conditions start alike, and only the second has a lasting response.
            System.arraycopy(row, 0, row, 300, 50);
            Arrays.setAll(row, t -> row[t] + (t >= 400 ? 3 * row[0] : 0));
        });
        Views views = study.views(view -> view.withRuns(List.of(300L, 300L)).withKind(ViewInfo.Kind.EVOKED));

        SharedModel model = method("j").fit(views);
        double[][] both = model.transform(views);
        double[][] second = model.transform(views.slice(300, 600));
        double[][] apart = method("j").option("centre", "runs").fit(views).transform(views);

        assertThat(model.settings()).containsEntry("centre", "together");
        assertThat(found(model, Finding.Code.CHOSEN_SETTING))
                .anyMatch(note -> note.text().contains("centre=runs"));
        assertThat(both[0][310]).isCloseTo(both[0][10], within(1e-9));
        assertThat(second[0][10]).isCloseTo(both[0][10], within(1e-9));
        assertThat(Math.abs(apart[0][310] - apart[0][10])).isGreaterThan(0.1);
    }

    @ParameterizedTest
    @CsvSource({
        "UNFILTERED, 50, 600, clean, default, 0.5, default for EEG",
        "UNFILTERED, 50, 600, high-pass, 1, 1.0, above 1 Hz",
        "UNFILTERED, 50, 600, low-pass, 0.4, default, would leave nothing",
        "UNFILTERED, 500, 600, clean, default, default, longer than their runs",
        "UNFILTERED, 0.5, 600, clean, default, default, rate above 5 Hz",
        "UNFILTERED, 50, 600, clean, none, default, ",
        "BOLD, 0.5, 600, clean, default, 0.0078125, Motion was left in",
        "BOLD, 0, 600, clean, default, default, option 'tr'",
        "BOLD, 0.01, 600, clean, default, default, option 'tr'",
        "BOLD, 0.016, 20, clean, default, default, too short",
        "BOLD, 0.5, 600, clean, none, default, ",
        "OTHER, 50, 600, clean, default, default, "
    })
    void aDefaultDoesWhatItCanAndSaysSo(
            ViewInfo.Kind kind, double rate, int samples, String option, String value, String highPass, String note) {
        Study study = Study.of(12);
        Views views = study.views(
                        view -> view.withKind(kind).withTimeline(view.timeline().withSamplingRate(rate)))
                .slice(0, samples);

        SharedModel model = method("j").option(option, value).fit(views);

        assertThat(model.settings()).containsEntry("high-pass", highPass);
        assertThat(found(model, Finding.Code.CLEANED))
                .hasSize(note == null ? 0 : 1)
                .allMatch(one -> one.text().contains(note));
        assertThat(model.transform(study.views().slice(0, samples))).isDeepEqualTo(model.transform(views));
    }

    private static List<Integer> spikes(Study study) {
        Views views = study.views(view -> view.withRuns(List.of(300L, 300L)));
        List<Integer> samples = new ArrayList<>();
        for (Timeline.Event spike : Cleaning.of(Settings.of(Map.of("spikes", "drop")))
                .apply(views.source(0))
                .info()
                .artefacts()) {
            samples.add((int) spike.onset());
        }
        return samples;
    }

    private static Optional<Settings> secondLook(Views views, Map<String, String> options) {
        Workers workers = new Workers(Resources.defaults());
        LocalExecutors raw = new LocalExecutors(views.sources(), workers);
        Settings settings = Methods.resolved(Settings.of(options).with(Settings.COMPONENTS, 2));
        return Prepared.of(raw, settings)
                .withoutSpikes(Fit.reduce(raw, Fit.plan(raw, settings), workers, new Stopwatch()))
                .map(Prepared::asked);
    }

    private static Shica method(String name) {
        return Shica.ml().option("method", name).components(2);
    }

    private static List<Finding> found(SharedModel model, Finding.Code code) {
        return model.diagnostics().findings().stream()
                .filter(finding -> finding.code() == code)
                .toList();
    }

    private static double laplace(Random random) {
        return random.nextExponential() * (random.nextBoolean() ? 1 : -1) / Math.sqrt(2);
    }
}
