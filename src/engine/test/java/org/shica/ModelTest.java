package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

class ModelTest {
    private static final int SAMPLES = 8_000;

    private final Simulation study =
            Simulation.of(6, SAMPLES, 4).add(3, SourceKind.GAUSSIAN, 0.3, 1.2).sensors(9, 0.01);
    private final double[][][] arrays = study.arrays();

    @ParameterizedTest
    @ValueSource(strings = {"ml", "j"})
    void thePosteriorVarianceIsTheErrorOfThePosteriorMean(String method) {
        SharedModel model = Studies.fit(Shica.method(method).components(3), arrays);
        Matrix truth = Matrix.of(study.sources());
        try (Views views = Views.copyOf(arrays)) {
            Posterior posterior = model.posterior(views, 4, 1);
            assertThat(model.transform(views.select(4, 1), 4, 1)).isDeepEqualTo(posterior.mean());
            Matrix match = Matrix.of(model.transform(views)).timesTransposed(truth);
            Matrix matched = Matrix.of(3, 3, (a, b) -> Math.rint(match.get(a, b) / SAMPLES))
                    .times(truth);
            Matrix error = Matrix.of(posterior.mean()).plus(-1, matched);
            for (int a = 0; a < 3; a++) {
                assertThat(Arrays.stream(posterior.variance()[a]).sum())
                        .isCloseTo(error.timesTransposed(error).get(a, a), withinPercentage(12));
            }
        }
    }

    @Test
    void matricesInvertOneAnotherAndComponentsAreOrdered() {
        SharedModel model = Studies.fit(Shica.ml().components(3).standardization(Standardization.CHANNEL), arrays);
        assertThat(Studies.gap(Matrix.of(model.unmixing(2)).times(Matrix.of(model.mixing(2))), Matrix.identity(3)))
                .isLessThan(1e-10);
        Matrix explained = Matrix.of(
                model.diagnostics().evidence(Evidence.EXPLAINED_VARIANCE).orElseThrow());
        double[] totals = new double[3];
        Arrays.setAll(totals, a -> -Arrays.stream(explained.column(a)).sum());
        assertThat(totals).isSorted();
        model.mean(0)[0] = 99;
        assertThat(model.mean(0)[0]).isNotEqualTo(99);
    }

    @Test
    void aPredictionIsTheTargetsMixingOfTheOthersSources() {
        SharedModel model = Studies.fit(Shica.ml().components(3), arrays);
        try (Views views = Views.copyOf(arrays)) {
            Matrix mixed = Matrix.of(model.mixing(1)).times(Matrix.of(model.transform(views, 0, 2, 3, 4, 5)));
            Matrix expected = Matrix.of(9, SAMPLES, (c, t) -> mixed.get(c, t) + model.mean(1)[c]);
            assertThat(Studies.gap(Matrix.of(model.predict(views, 1)), expected))
                    .isLessThan(1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pca", "srm"})
    void anAddedViewIsUnmixedAndLeavesTheOthersAlone(String reduction) {
        try (Views views = Views.copyOf(arrays)) {
            Views training = views.select(0, 1, 2, 3, 4);
            SharedModel model =
                    Shica.ml().components(3).option("reduce", reduction).fit(training);
            SharedModel larger = model.addView(views.source(5), model.transform(training));
            assertThat(Amari.distance(larger.unmixing(5), study.mixing(5))).isLessThan(0.01);
            assertThat(Arrays.stream(larger.noiseVariance()[5])
                            .map(Math::sqrt)
                            .sorted()
                            .toArray())
                    .containsExactly(
                            Arrays.stream(study.noiseDeviation(5)).sorted().toArray(), within(0.07));
            assertThat(larger.diagnostics().findings())
                    .isEqualTo(model.diagnostics().findings());
            double[][] late = Arrays.stream(arrays[5])
                    .map(channel -> IntStream.range(0, SAMPLES)
                            .mapToDouble(t -> channel[(t + 700) % SAMPLES])
                            .toArray())
                    .toArray(double[][]::new);
            try (Views shifted = Views.copyOf(late)) {
                assertThat(model.addView(shifted.source(0), model.transform(training))
                                .diagnostics()
                                .findings())
                        .anyMatch(found -> found.code() == Finding.Code.LITTLE_SHARED
                                && found.views().equals(List.of(5)));
            }
            assertThat(larger.transform(views, 0, 1, 2, 3, 4)).isDeepEqualTo(model.transform(training));
            assertThatThrownBy(() -> model.addView(views.slice(0, 5).source(5), model.transform(training)))
                    .hasMessageContainingAll("5 samples", "8000");
        }
    }

    static List<SourceKind> shapes() {
        return List.of(SourceKind.LAPLACE, SourceKind.UNIFORM, SourceKind.BINARY);
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void aNewViewHasTheNoiseThatAFitGivesItWhateverTheSourcesShape(SourceKind kind) {
        try (Views views = Simulation.of(6, SAMPLES, 4).add(1, kind, 0.3, 0.3).views()) {
            Views training = views.select(0, 1, 2, 3, 4);
            SharedModel all = Shica.ml().fit(views);
            for (Reduction reduction : List.of(Reduction.PCA, Reduction.SHARED)) {
                SharedModel model = Shica.ml().reduction(reduction).fit(training);
                SharedModel larger = model.addView(views.source(5), model.transform(training));
                assertThat(larger.noiseVariance()[5][0]).isCloseTo(all.noiseVariance()[5][0], within(0.005));
                assertThat(Math.abs(larger.unmixing(5)[0][0] / all.unmixing(5)[0][0]))
                        .isCloseTo(1, within(0.01));
            }
        }
    }

    @Test
    void aWideNewViewTakesNoMapsFromTheGroupThatItLacks() {
        Random random = new Random(1);
        Matrix source = Matrix.of(1, 300, (a, t) -> random.nextGaussian());
        Matrix common = Matrix.of(700, 1, (c, a) -> random.nextGaussian());
        Matrix[] maps = new Matrix[5];
        Arrays.setAll(maps, i -> Matrix.of(700, 1, (c, a) -> common.get(c, 0) + random.nextGaussian()));
        double[][][] wide = Arrays.stream(maps)
                .map(map -> map.times(source)
                        .plus(1, Matrix.of(700, 300, (c, t) -> random.nextGaussian()))
                        .toArrays())
                .toArray(double[][][]::new);
        try (Views views = Views.copyOf(wide)) {
            Views training = views.select(0, 1, 2, 3);
            SharedModel model = Shica.pooled().components(1).fit(training);
            double[] found = Matrix.of(model.addView(views.source(4), model.transform(training))
                            .mixing(4))
                    .data();
            assertThat(Math.abs(new PearsonsCorrelation().correlation(found, maps[4].data())))
                    .isGreaterThan(0.98);
        }
    }

    @Test
    void aNewViewHasTheRunsOfTheFit() {
        try (Views views = Views.copyOf(arrays)) {
            Views training = described(views.select(0, 1, 2), (i, info) -> info.withRuns(List.of(3000L, 5000L)));
            Views swapped = described(views.select(5), (i, info) -> info.withRuns(List.of(5000L, 3000L)));
            SharedModel model = Shica.j().components(3).fit(training);
            assertThatThrownBy(() -> model.addView(swapped.source(0), model.transform(training)))
                    .hasMessageContainingAll("[5000, 3000]", "[3000, 5000]");
        }
    }

    @Test
    void orderNeverOverrulesAName() {
        try (Views views = Views.copyOf(arrays)) {
            Views partlyNamed = described(views, (i, info) -> i < 5 ? info.withName("sub-" + i) : info);
            SharedModel model = Shica.j().components(3).fit(partlyNamed);
            assertThat(model.transform(partlyNamed)).isDeepEqualTo(model.transform(views));
            assertThatThrownBy(() -> model.transform(partlyNamed.select(1, 0, 2, 3, 4, 5)))
                    .hasMessageContainingAll("sub-1 is subject 1", "place of subject 0");
        }
    }

    private static Views described(Views views, BiFunction<Integer, ViewInfo, ViewInfo> change) {
        return views.describedBy(IntStream.range(0, views.count())
                .mapToObj(i -> change.apply(i, views.source(i).info()))
                .toList());
    }

    @Test
    void aMissingSampleIsAViewLeftOut() {
        Arrays.fill(arrays[2][4], 100, 431, Double.NaN);
        Arrays.stream(arrays).forEach(view -> view[0][5000] = Double.NaN);
        SharedModel model = Studies.fit(Shica.ml().components(3).allowMissing(true), arrays);
        try (Views views = Views.copyOf(arrays)) {
            Posterior all = model.posterior(views);
            assertThat(Studies.gap(
                            Matrix.of(all.mean()).block(0, 100, 3, 331),
                            Matrix.of(model.transform(views.slice(100, 431), 0, 1, 3, 4, 5))))
                    .isLessThan(1e-12);
            assertThat(all.mean()[0][5000]).isZero();
            assertThat(all.variance()[0][5000]).isBetween(0.999999, 1.000001);
            assertThat(model.diagnostics().evidence(Evidence.MISSING_SHARE).orElseThrow()[0][2] * SAMPLES)
                    .isBetween(331.9, 332.1);
        }
    }
}
