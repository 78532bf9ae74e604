package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

class NewcomerTest {
    private static final int N = 1200;

    /** The subjects' maps are alike, but not the same. */
    private static Planted alike() {
        Planted study = Planted.of(40, 2 * N, 7);
        Matrix common = Matrix.of(40, 3, (c, a) -> study.random().nextGaussian());
        for (double[][] view : study.views()) {
            Matrix signal = common.plus(
                            0.6, Matrix.of(40, 3, (c, a) -> study.random().nextGaussian()))
                    .times(Matrix.of(study.sources()));
            IntStream.range(0, 40)
                    .forEach(c -> Arrays.setAll(
                            view[c],
                            t -> 5 + signal.get(c, t) + 4 * study.random().nextGaussian()));
        }
        return study;
    }

    private static double agreement(Matrix filters, double[][] view, double[][] sources) {
        double[][] own =
                filters.times(Matrix.of(view).block(0, N, view.length, N)).toArrays();
        return IntStream.range(0, 3)
                .mapToDouble(a -> new PearsonsCorrelation().correlation(own[a], sources[a]))
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "ml"})
    void anyPartIsFoundAndDoesNoWorseThanNone(String method) {
        Planted study = alike();
        try (Views views = Views.copyOf(study.views())) {
            Views known = views.select(0, 1, 2, 3, 4);
            SharedModel model = Shica.method(method).components(3).fit(known.slice(0, N));
            double[][] training = model.trainingSources(known.slice(0, N));
            double[][] later = model.transform(known.slice(N, 2 * N));
            Matrix mean = IntStream.range(0, 5)
                    .mapToObj(i -> Matrix.of(model.unmixing(i)))
                    .reduce((sum, own) -> sum.plus(1, own))
                    .orElseThrow();
            double none = agreement(mean, study.views()[5], later);
            double last = 0;
            for (int length : new int[] {12, 100, 800}) {
                SharedModel larger =
                        model.addView(views.select(5).slice(333, 333 + length).source(0), training);
                last = agreement(Matrix.of(larger.unmixing(5)), study.views()[5], later);
                assertThat(last).isGreaterThan(none - 0.01);
                String said = length < 100 ? "too little to confirm" : "samples 333 to " + (332 + length);
                assertThat(larger.diagnostics().findings())
                        .anyMatch(found -> found.text().contains(said));
            }
            assertThat(last).isGreaterThan(none + 0.02);
            assertThatThrownBy(() -> model.addView(views.source(5), training)).hasMessageContaining("Cut a longer one");
        }
    }

    /** Each response lies within one fold of time, so the other folds know nothing of it. */
    @Test
    void aBriefResponseKeepsItsSizeAndItsReliability() {
        SplittableRandom random = new SplittableRandom(3);
        Matrix responses = Matrix.of(2, 160, (a, t) -> 6 * Math.exp(-Math.pow((t - 60 - 80 * a) / 12.0, 2)));
        Matrix common = Matrix.of(20, 2, (c, a) -> random.nextGaussian());
        double[][][] arrays = new double[13][][];
        Arrays.setAll(
                arrays,
                i -> common.plus(0.3, Matrix.of(20, 2, (c, a) -> random.nextGaussian()))
                        .times(responses)
                        .plus(1, Matrix.of(20, 160, (c, t) -> random.nextGaussian()))
                        .toArrays());
        try (Views views = Views.copyOf(arrays)) {
            Views known = views.select(IntStream.range(0, 12).toArray());
            SharedModel model = Shica.auto().components(2).fit(known);
            double[][] sources = model.trainingSources(known);
            SharedModel larger = model.addView(views.source(12), sources);
            Matrix own = Matrix.of(larger.unmixing(12)).times(Matrix.of(arrays[12]));
            for (int a = 0; a < 2; a++) {
                assertThat(Vectors.dot(own.row(a), sources[a]) / Vectors.dot(sources[a], sources[a]))
                        .isCloseTo(1, within(0.05));
            }
            assertThat(agreement(larger.noiseVariance()[12])).isGreaterThan(0.9);
            assertThat(Planted.findings(larger, Finding.Code.LITTLE_SHARED)).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void runsWithChannelsOfTheirOwnAreEachPutInTheirPlace(boolean swapped) {
        Planted study = Planted.of(12, N, 8);
        Matrix second = Matrix.of(study.views()[5]).block(0, 300, 9, 300);
        Matrix fourth = Matrix.of(study.views()[5]).block(0, 900, 9, 300);
        try (Views plain = Views.copyOf(study.views());
                Views other = Views.copyOf(
                        (swapped ? Matrix.sideBySide(fourth, second) : Matrix.sideBySide(second, fourth)).toArrays())) {
            Views known =
                    Planted.timed(plain.select(0, 1, 2, 3, 4), time -> time.withRunsAt(List.of(300L, 600L, 900L)));
            SharedModel model = Shica.auto().components(3).fit(known);
            Views runs = Planted.timed(other, time -> time.withRunsAt(List.of(300L)));
            SharedModel larger = model.addView(runs.source(0), model.trainingSources(known));
            assertThat(larger.diagnostics().findings())
                    .anyMatch(found ->
                            found.text().contains("300 to 599") && found.text().contains("900 to 1199"));
            assertThat(agreement(larger.noiseVariance()[5])).isGreaterThan(0.6);
        }
    }

    private static double agreement(double[] noise) {
        return Arrays.stream(noise).map(variance -> 1 / (1 + variance)).min().orElseThrow();
    }
}
