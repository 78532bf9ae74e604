package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shica.Planted.RATE;
import static org.shica.Planted.findings;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Finding.Code;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.time.Interpolation;

class DelaysTest {
    private static final Shica FIT = Shica.auto().components(3);

    private static void roll(double[][] view, int from, int to, int lag) {
        for (double[] channel : view) {
            double[] before = channel.clone();
            IntStream.range(from, to)
                    .forEach(t -> channel[t] = before[from + Math.floorMod(t - from - lag, to - from)]);
        }
    }

    @ParameterizedTest
    @CsvSource({"auto,600,1,-57", "auto,600,3,4", "auto,600,3,40", "ml,600,2,9", "mvica,600,1,9", "j,30000,1,2900"})
    void misalignedRecordingsAreMovedAndNewOnesAreSearchedAnew(String method, int samples, int off, int lag) {
        Planted study = Planted.of(12, samples, 2);
        IntStream.range(0, off).forEach(i -> roll(study.views()[i], 0, samples, lag));
        SharedModel model = study.fit(Shica.method(method).components(3).checkComponents(true));
        assertThat(model.delays())
                .containsExactly(IntStream.range(0, 6)
                        .mapToDouble(i -> i < off ? lag / RATE : 0)
                        .toArray());
        assertThat(findings(model, Code.DELAYED_VIEW).get(0).views()).hasSize(off);
        assertThat(explained(study, model)).isGreaterThan(0.9);

        IntStream.range(0, off).forEach(i -> roll(study.views()[i], 0, samples, -lag));
        roll(study.views()[5], 0, samples, 7);
        assertThat(explained(study, model)).isGreaterThan(0.9);
    }

    /** Returns the least share of a source that the components explain together, however well a method separates them. */
    private static double explained(Planted study, SharedModel model) {
        try (Views plain = Views.copyOf(study.views())) {
            Matrix truth = Matrix.of(study.sources());
            Matrix along = truth.timesTransposed(
                    Eigen.orthonormalRows(Matrix.of(model.transform(Planted.timed(plain, time -> time)))));
            return IntStream.range(0, 3)
                    .mapToDouble(a -> along.timesTransposed(along).get(a, a)
                            / truth.timesTransposed(truth).get(a, a))
                    .min()
                    .orElseThrow();
        }
    }

    @Test
    void oneRunOfOneSubjectIsMovedAlone() {
        Planted study = Planted.of(12, 900, 2);
        roll(study.views()[2], 300, 600, -11);
        SharedModel model = study.fit(FIT, time -> time.withRunsAt(List.of(300L, 600L)));
        assertThat(model.diagnostics().evidence(Evidence.OFFSETS).orElseThrow()[2])
                .containsExactly(0, -11, 0);
        assertThat(findings(model, Code.DELAYED_VIEW).get(0).text()).contains("11 samples (0.055 s) early in run 2");
        assertThat(study.fit(FIT.option("delays", "none"), time -> time.withRunsAt(List.of(300L, 600L)))
                        .delays())
                .containsOnly(0);
    }

    @Test
    void nobodyIsMovedInAlignedStudiesOrOnesThatShareNothing() {
        int moved = 0;
        for (int seed = 0; seed < 40; seed++) {
            Planted study = Planted.of(6, 200, seed);
            for (int i = 0; seed % 2 == 0 && i < 6; i++) {
                study.views()[i] = Planted.of(6, 200, 100L * seed + i + 100).views()[0];
            }
            moved += findings(study.fit(FIT), Code.DELAYED_VIEW).size();
        }
        assertThat(moved).isLessThanOrEqualTo(1);
    }

    /** Gives each subject's sources these delays, m × 3. */
    private static Planted delayed(double[][] late, long seed) {
        Planted study = Planted.of(12, 1500, seed);
        for (int i = 0; i < 6; i++) {
            double[][] view = study.views()[i];
            Arrays.stream(view)
                    .forEach(channel ->
                            Arrays.setAll(channel, t -> study.random().nextGaussian()));
            double[] early = Arrays.stream(late[i]).map(delay -> -delay).toArray();
            Arrays.stream(Interpolation.advanced(Matrix.of(study.sources()), early, new long[] {0, 1500})
                            .toArrays())
                    .forEach(source -> study.mixInto(view, source));
        }
        return study;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void delaysAreFoundToAFractionOfASampleAndBelongToTheSubject(boolean ownDelays) {
        double[] subjects = {1.4, -2.3, 0.5, 0, -0.8, 1.2};
        double[] ofLast = {1.5, 0, -1.5, 2, -1, -1};
        double[][] late = new double[6][];
        Arrays.setAll(late, i -> new double[] {subjects[i], subjects[i], subjects[i] + (ownDelays ? ofLast[i] : 0)});
        Planted study = delayed(late, 3);
        for (double[] channel : study.views()[4]) {
            Arrays.fill(channel, 700, 720, Double.NaN);
        }
        SharedModel model = study.fit(FIT.allowMissing(true).option("delays", "0.03"));
        for (int i = 0; i < 6; i++) {
            double[] found = Arrays.stream(model.componentDelays()[i])
                    .map(seconds -> seconds * RATE)
                    .sorted()
                    .toArray();
            assertThat(found).containsExactly(Arrays.stream(late[i]).sorted().toArray(), within(0.2));
        }
        assertThat(findings(model, Code.DELAYED_VIEW)).isEmpty();
        assertThat(study.recovery(model)).isGreaterThan(0.97);
        assertThatThrownBy(model::live).hasMessageContaining("delay");

        try (Views plain = Views.copyOf(study.views())) {
            Views views = Planted.timed(plain, time -> time);
            double[] predicted = model.predict(views, 1)[0];
            assertThat(new PearsonsCorrelation().correlation(predicted, study.views()[1][0]))
                    .isGreaterThan(0.95
                            * Math.sqrt(1
                                    - 1
                                            / new org.apache.commons.math3.stat.descriptive.moment.Variance()
                                                    .evaluate(study.views()[1][0])));

            Planted twin = delayed(late, 3);
            Arrays.stream(twin.views()[1])
                    .forEach(channel -> Arrays.setAll(
                            channel, t -> channel[t] + 0.3 * twin.random().nextGaussian()));
            try (Views newcomer = Views.copyOf(twin.views()[1])) {
                ViewSource named = newcomer.describedBy(
                                List.of(views.source(1).info().withName("twin")))
                        .source(0);
                assertThat(model.addView(named, model.trainingSources(views)).componentDelays()[6])
                        .containsExactly(model.componentDelays()[1], within(0.2 / RATE));
            }
        }
    }

    @Test
    void withNoDelaysTheOptionCostsNothingAndABadRangeIsRefused() {
        Planted study = Planted.of(12, 800, 4);
        assertThat(study.recovery(study.fit(FIT.option("delays", "0.05"))))
                .isGreaterThan(study.recovery(study.fit(FIT)) - 0.002);
        assertThatThrownBy(() -> study.fit(FIT.option("delays", "2.1"))).hasMessageContaining("at most 2.0 seconds");
        for (String range : List.of("0", "-1", "NaN", "soon")) {
            assertThatThrownBy(() -> FIT.option("delays", range)).hasMessageContaining("above 0");
        }
    }
}
