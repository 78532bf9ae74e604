package org.shica.internal.fit.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ComponentQuality;
import org.shica.Confounds;
import org.shica.Finding;
import org.shica.Posterior;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.DerivedView;
import org.shica.simulation.Simulation;
import org.shica.testing.DelayedStudy;

/** Executors give the local result, and the driver reads no recording for it. */
class RemoteFitTest {
    /** What the executors open, in place of files. */
    private static final List<ViewSource> SHARED_DISK = new ArrayList<>();

    private final CopyingScheduler executors = new CopyingScheduler();
    private final AtomicInteger openedOnDriver = new AtomicInteger();

    private record Watched(ViewSource source, AtomicInteger opened) implements DerivedView {
        @Override
        public ViewReader open() {
            opened.incrementAndGet();
            return source.open();
        }
    }

    @AfterEach
    void nothingStaysOnTheExecutors() {
        SHARED_DISK.clear();
        assertThat(executors.openStacks).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "method=ml",
                "method=j",
                "method=groupica",
                "method=srm",
                "density=adaptive",
                "bootstrap=2",
                "restarts=1",
                "components=auto",
                "reduce=srm check-components=true"
            })
    void everyOptionGivesTheLocalResult(String options) {
        compare(options, study(4, 6, 2_003), (i, info) -> info);

        assertThat(openedOnDriver).hasValue(0);
    }

    @Test
    void shrinkageIsChosenFromFoldsThatAreFittedOnTheExecutors() {
        SharedModel model = compare("shrinkage=auto", study(4, 6, 300), (i, info) -> info);

        assertThat(model.settings().get("shrinkage")).isNotEqualTo("auto");
        assertThat(executors.stacks).hasSize(6);
    }

    @Test
    void theComponentsAreTestedAsOnOneMachine() {
        SharedModel model = compare("check-components=true", study(4, 3, 2_003), (i, info) -> info);

        assertThat(model.diagnostics().componentQuality())
                .anyMatch(quality -> quality.verdict() == ComponentQuality.Verdict.SOUND);
        assertThat(openedOnDriver).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"method=auto", "method=ml", "method=j"})
    void aMisalignedRecordingIsMovedOnTheExecutors(String method) {
        double[][][] arrays = study(4, 6, 900);
        Arrays.stream(arrays[2]).forEach(channel -> System.arraycopy(channel, 0, channel, 31, 900 - 31));

        SharedModel model = compare(method + " check-components=true", arrays, (i, info) -> info);

        assertThat(model.delays()).containsExactly(0, 0, 31, 0);
        assertThat(openedOnDriver).hasValue(0);
    }

    @Test
    void delaysAreEstimatedOnTheExecutors() {
        SharedModel model = compare("method=auto delays=6", DelayedStudy.arrays(), (i, info) -> info);

        assertThat(Arrays.stream(model.componentDelays()[0]).sorted().toArray())
                .containsExactly(DelayedStudy.delays(0), within(0.2));
    }

    /** A long recording is thinned, so the gaps of a part must be found in the right places. */
    @ParameterizedTest
    @CsvSource({
        "method=ml, 2003",
        "density=adaptive, 2003",
        "bootstrap=2, 2003",
        "method=pooled, 2003",
        "method=ml, 81000"
    })
    void gapsAndBadSpansAreLeftOut(String options, int samples) {
        double[][][] arrays = study(4, 4, samples);
        Arrays.fill(arrays[0][1], 0, samples / 5, Double.NaN);
        Arrays.fill(arrays[1][0], samples / 2 - 170, samples / 2 + 30, Double.NaN);
        Arrays.fill(arrays[2][2], samples - 300, samples - 99, 1e6);
        List<Span> bad = List.of(new Span(samples - 300, samples - 99));

        SharedModel model = compare(
                options + " allow-missing=true",
                arrays,
                (i, info) -> i == 2 ? info.withTimeline(info.timeline().alsoMissing(bad)) : info);

        assertThat(codes(model)).contains(Finding.Code.BAD_SPANS);
        assertThat(openedOnDriver).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"detrend=2 confounds=pulse censor=0.5", "high-pass=0.01 low-pass=0.2 method=j"})
    void runsAreCleanedOnTheExecutors(String options) {
        SharedModel model = compare(options, study(4, 6, 900), (i, info) -> {
            ViewInfo runs = info.withRuns(List.of(500L, 400L));
            return runs.withTimeline(runs.timeline().withSamplingRate(1))
                    .withConfounds(Confounds.of(Map.of(
                            "pulse",
                            IntStream.range(0, 900)
                                    .mapToDouble(t -> Math.sin(t * (1 + i)))
                                    .toArray(),
                            "framewise_displacement",
                            IntStream.range(0, 900)
                                    .mapToDouble(t -> t % 50 == 7 * i ? 1 : 0)
                                    .toArray())));
        });

        assertThat(codes(model)).contains(Finding.Code.CLEANED);
        assertThat(openedOnDriver).hasValue(0);
    }

    @ParameterizedTest
    @CsvSource({"60, 900, executors", "400, 120, memory"})
    void srmSweepsManyChannelsAndAlignsWideViews(int channels, int samples, String storage) {
        SharedModel model = compare("reduce=srm", study(4, channels, samples), (i, info) -> info);

        assertThat(model.diagnostics().backend()).containsEntry("storage", storage);
        assertThat(openedOnDriver).hasValue(0);
    }

    /** Few channels are solved outright, more from their joint sums, and many by passes, here in single precision. */
    @ParameterizedTest
    @CsvSource({
        "method=pooled, 6, 900",
        "method=corrca, 6, 900",
        "reduce=shared, 30, 900",
        "method=pooled, 400, 700",
        "method=pooled precision=double, 140, 700"
    })
    void theSharedReductionIsTunedOnTheExecutors(String options, int channels, int samples) {
        double[][][] arrays = study(4, channels, samples);
        Arrays.fill(arrays[3][1], 0);
        SharedModel model = compare(options, arrays, (i, info) -> info);

        assertThat(codes(model)).contains(Finding.Code.CHOSEN_SETTING);
        assertThat(executors.stacks).containsExactly(channels == 400);
        assertThat(openedOnDriver).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {700, 16_400})
    void wholeBrainsAreSketchedOnTheExecutors(int channels) {
        double[][][] arrays = study(4, channels, 64);
        Arrays.fill(arrays[3][1], 0);
        Arrays.stream(arrays[1]).forEach(channel -> Arrays.fill(channel, 0));

        assertThat(compare("method=pooled precision=double skip-bad-views=true", arrays, (i, info) -> info)
                        .views())
                .isEqualTo(3);
        assertThat(openedOnDriver).hasValue(0);
    }

    /** Above 2²⁴ values, the whitened views are kept in single precision alone. */
    @Test
    void singlePrecisionHalvesWhatExecutorsHold() {
        double[][][] arrays = Simulation.laplace(16, 3, 5_000, 3).arrays();
        for (double[][] view : arrays) {
            Arrays.setAll(
                    view,
                    c -> IntStream.range(0, 350_000)
                            .mapToDouble(t -> view[c][t % 5_000])
                            .toArray());
        }

        SharedModel model = compare("precision=single", arrays, (i, info) -> info);

        assertThat(executors.stacks).containsExactly(true);
        assertThat(model.diagnostics().backend()).containsEntry("precision", "single");
    }

    @Test
    void aTableRefusesAStartBeforeItIsRead() {
        try (Views views = Views.copyOf(study(3, 3, 300))) {
            RemoteFit started = remote(Shica.ml().startFrom(Shica.j().fit(views)));

            assertThatThrownBy(() -> started.fit(null)).hasMessageContaining("cannot start from a model");
        }
    }

    private static double[][][] study(int views, int channels, int samples) {
        Simulation sources = Simulation.laplace(views, 3, samples, 1);
        return (channels == 3 ? sources : sources.sensors(channels, 0.3)).arrays();
    }

    /** Fits on the executors and here, compares the two, and returns the executors' model. */
    private SharedModel compare(String options, double[][][] arrays, BiFunction<Integer, ViewInfo, ViewInfo> describe) {
        Shica method = Shica.ml().components(3);
        for (String option : options.split(" ", -1)) {
            method = method.option(option.split("=", -1)[0], option.split("=", -1)[1]);
        }
        try (Views plain = Views.copyOf(arrays)) {
            Views views = plain.describedBy(IntStream.range(0, arrays.length)
                    .mapToObj(i -> describe.apply(i, plain.source(i).info()))
                    .toList());
            SHARED_DISK.addAll(views.sources());
            RemoteExecutors remote = new RemoteExecutors(
                    views.sources().stream()
                            .<ViewSource>map(view -> new Watched(view, openedOnDriver))
                            .toList(),
                    IntStream.range(0, arrays.length)
                            .<RemoteExecutors.Opener>mapToObj(i -> owner -> SHARED_DISK.get(i))
                            .toList(),
                    executors);
            Matrix mean = new Matrix(3, arrays[0][0].length);
            Matrix variance = mean.copy();
            List<SharedModel> fitted = new ArrayList<>();
            remote(method).fit(remote, (model, sources) -> {
                fitted.add(model);
                sources.accept((first, count, means, variances) -> {
                    mean.setBlock(0, (int) first, new Matrix(3, count, means));
                    variance.setBlock(0, (int) first, new Matrix(3, count, variances));
                });
            });

            SharedModel local = method.fit(views);
            Posterior expected = local.posterior(views);
            assertClose(mean, expected.mean());
            assertClose(variance, expected.variance());
            assertSameModel(fitted.get(0), local);
            return fitted.get(0);
        }
    }

    private static void assertSameModel(SharedModel model, SharedModel local) {
        assertThat(model.settings()).isEqualTo(local.settings());
        assertThat(codes(model)).isEqualTo(codes(local));
        assertThat(verdicts(model)).isEqualTo(verdicts(local));
        assertThat(model.diagnostics().backend()).containsKey("executor 0");
        assertThat(model.diagnostics().negativeLogLikelihood())
                .isCloseTo(local.diagnostics().negativeLogLikelihood(), within(1e-6));
        for (int i = 0; i < local.views(); i++) {
            assertClose(Matrix.of(model.mixing(i)), local.mixing(i));
        }
    }

    private static void assertClose(Matrix actual, double[][] expected) {
        assertThat(Vectors.maxAbs(actual.plus(-1, Matrix.of(expected)).data()))
                .isLessThan(1e-4 * Vectors.maxAbs(Matrix.of(expected).data()));
    }

    private static List<Finding.Code> codes(SharedModel model) {
        return model.diagnostics().findings().stream().map(Finding::code).toList();
    }

    private static List<?> verdicts(SharedModel model) {
        return model.diagnostics().componentQuality().stream()
                .map(ComponentQuality::verdict)
                .toList();
    }

    private static RemoteFit remote(Shica method) {
        return new RemoteFit(method.options(), method.resources(), method.checkpoint(), method.start());
    }
}
