package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.Planted.findings;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Finding.Code;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.Survey;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.plan.Settings;

class BreaksTest {
    private static final Shica FIT = Shica.auto().components(3);

    @ParameterizedTest
    @CsvSource({"auto,30", "mvica,12"})
    void zerosHeldValuesAndRailsAreNoRecording(String method, int channels) {
        Planted study = Planted.of(channels, 800, 1);
        for (int c = 0; c < channels; c++) {
            study.views()[0][c][40] = 0;
            Arrays.fill(study.views()[1][c], 100, 140, study.views()[1][c][100]);
            for (int t = 300; t < 330; t++) {
                study.views()[2][c][t] = study.random().nextBoolean() ? 500 + c : -501 - c;
            }
        }
        SharedModel model = study.fit(Shica.method(method).components(3));
        assertThat(findings(model, Code.FLAT_STRETCH)).singleElement().satisfies(found -> {
            assertThat(found.views()).containsExactly(0, 1, 2);
            assertThat(found.text()).contains("sample 40 (0.200 s)", "100 to 139", "300 to 329");
        });
        assertThat(findings(model, Code.UNOBSERVED)).isEmpty();
        assertThat(study.recovery(model)).isGreaterThan(0.95);
    }

    @Test
    void samplesThatNobodyHasAreNamed() {
        Planted study = Planted.of(10, 800, 2);
        Arrays.stream(study.views()).flatMap(Arrays::stream).forEach(channel -> Arrays.fill(channel, 700, 800, 0));
        assertThat(findings(study.fit(FIT), Code.UNOBSERVED).get(0).text()).contains("700 to 799", "100 of the 800");
        assertThat(findings(study.fit(FIT.option("breaks", "keep")), Code.FLAT_STRETCH))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"20,600,4", "20,40000,12", "900,600,4"})
    void stepsBecomeTheBordersOfRuns(int channels, int samples, double size) {
        Planted study = Planted.of(channels, samples, 3);
        for (double[][] view : study.views()) {
            for (double[] channel : view) {
                double[] levels = {
                    0,
                    size * study.random().nextGaussian(),
                    size * study.random().nextGaussian()
                };
                Arrays.setAll(channel, t -> channel[t] + levels[t < 150 ? 0 : t < 410 ? 1 : 2]);
            }
        }
        SharedModel model = study.fit(Shica.j().components(3));
        assertThat(model.diagnostics().timeline().runs()).containsExactly(150L, 260L, samples - 410L);
        assertThat(findings(model, Code.RUN_BORDERS)).hasSize(1);
        if (samples < 1000 && channels < 100) {
            assertThat(study.recovery(study.fit(FIT))).isGreaterThan(0.95);
        }
    }

    @Test
    void blocksWalksAndCountsAreNoBreaks() {
        int alarms = 0;
        for (int seed = 0; seed < 120; seed++) {
            Planted study = Planted.of(seed % 2 == 0 ? 4 : 16, 400, seed);
            double[] extra = new double[400];
            for (int t = 1; t < extra.length; t++) {
                double surprise = -Math.log(1 - study.random().nextDouble())
                        + Math.log(1 - study.random().nextDouble());
                extra[t] = seed % 3 == 0 ? 20 * (t / 70 % 2) : extra[t - 1] + 5 * surprise;
            }
            for (double[][] view : study.views()) {
                study.mixInto(view, extra);
                for (int c = 0; seed % 3 == 2 && c < view.length; c++) {
                    Arrays.setAll(
                            view[c],
                            t -> Math.floor(0.4 * -Math.log(1 - study.random().nextDouble())));
                }
            }
            try (Views views = Views.copyOf(study.views())) {
                alarms += Survey.of(
                                        new LocalExecutors(views.sources(), new Workers(Resources.defaults())),
                                        Survey.stated(Settings.DEFAULTS),
                                        Survey.Search.CLOSE)
                                .isPresent()
                        ? 1
                        : 0;
            }
        }
        assertThat(alarms).isLessThanOrEqualTo(1);
    }

    @Test
    void newDataAreMendedThoughTheFitWasWhole() {
        Planted study = Planted.of(12, 600, 5);
        SharedModel model = study.fit(Shica.auto().components(3));
        for (double[][] view : study.views()) {
            for (double[] channel : view) {
                double step = 100 * study.random().nextGaussian();
                Arrays.setAll(channel, t -> channel[t] + (t < 250 ? 0 : step));
            }
        }
        Arrays.stream(study.views()[2]).forEach(channel -> channel[400] = 0);

        assertThat(study.recovery(model)).isGreaterThan(0.9);
    }

    @Test
    void aChannelThatARunLacksCostsOnlyThatChannel() {
        Planted study = Planted.of(10, 800, 4);
        UnaryOperator<Timeline> runs = time -> time.withRunsAt(List.of(400L));
        Arrays.fill(study.views()[1][7], 400, 800, Double.NaN);
        SharedModel model = study.fit(FIT.allowMissing(true), runs);
        assertThat(model.diagnostics().evidence(Evidence.MISSING_SHARE)).isEmpty();
        assertThat(model.mixing(1)[7]).containsOnly(0);
        Arrays.fill(study.views()[2][3], 0, 400, Double.NaN);
        assertThat(study.recovery(study.fit(FIT, runs), runs)).isGreaterThan(0.95);
        assertThat(study.recovery(model, runs)).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 900})
    void aChannelThatIsLostInItsOffsetIsLeftOut(int channels) {
        Planted study = Planted.of(channels, 300, 5);
        for (double[][] view : study.views()) {
            for (int c = 0; c < channels; c++) {
                double[] channel = view[c];
                boolean far = c == 3;
                Arrays.setAll(channel, t -> (float) (far ? 1e8 + 10 * channel[t] : 1e-3 * channel[t]));
            }
        }
        try (Views plain = Views.copyOf(study.views())) {
            Views single = plain.describedBy(plain.sources().stream()
                    .map(view -> view.info().withSinglePrecision())
                    .toList());
            assertThat(study.recovery(FIT.fit(single))).isGreaterThan(0.9);
        }
        for (double[][] view : study.views()) {
            Arrays.setAll(view[3], t -> 1e8 + 16 * (t % 2));
        }
        try (Views plain = Views.copyOf(study.views())) {
            SharedModel model = Shica.ml()
                    .components(3)
                    .fit(plain.describedBy(plain.sources().stream()
                            .map(view -> view.info().withSinglePrecision())
                            .toList()));
            assertThat(findings(model, Code.DROPPED_CHANNELS).get(0).text()).contains("channel 3 is flat");
        }
    }

    @Test
    void aLongRecordingOfNoiseAloneIsNamedAndGetsNoWeight() {
        Planted study = Planted.of(6, 60_000, 6);
        Arrays.stream(study.views()[3])
                .forEach(channel -> Arrays.setAll(channel, t -> study.random().nextGaussian()));
        SharedModel model = study.fit(FIT.option("delays", "none"));
        assertThat(findings(model, Code.LITTLE_SHARED).get(0).views()).containsExactly(3);
        assertThat(Arrays.stream(model.noiseVariance()[3]).min().orElseThrow()).isGreaterThan(100);
    }
}
