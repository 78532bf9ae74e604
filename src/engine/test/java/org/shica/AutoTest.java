package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shica.Studies.recovery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ComponentQuality.TestedOn;
import org.shica.ComponentQuality.Verdict;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;

/** The default method, with no option but the number of components. */
class AutoTest {
    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "laplace", "mixed"})
    void onThePapersModelItIsAsAccurateAsShicaMl(String kind) {
        double[] medians = Stream.of(Shica.auto(), Shica.ml())
                .mapToDouble(method -> Studies.median(9, seed -> {
                    Simulation study = Studies.paper(kind, 1_000, seed);
                    return Amari.distance(Studies.fit(method, study.arrays()), study);
                }))
                .toArray();
        assertThat(medians[0]).isLessThan(1.25 * medians[1]);
    }

    @Test
    void sourcesThatDifferOnlyInTheirSpectraAreNotLeftToTheLikelihood() {
        Random random = new Random(1);
        double[][] sources = DoubleStream.of(0, 0.5, 0.9)
                .mapToObj(memory -> smooth(random, 6_000, memory))
                .toArray(double[][]::new);
        double[][][] arrays = views(random, 5, sources, 3, 0, 0.7, 0);
        SharedModel model = Studies.fit(Shica.auto(), arrays);
        assertThat(recovery(sources, Studies.transform(model, arrays))).isGreaterThan(0.94);
    }

    @Test
    void theSharedComponentsComeFirstAndTheSpareOnesAreChance() {
        Simulation study = Simulation.laplace(6, 3, 1_500, 2).sensors(12, 0.5);
        SharedModel model = Studies.fit(Shica.auto(), study.arrays());
        assertThat(model.components()).isEqualTo(12);
        assertThat(model.diagnostics().sharedComponents()).isEqualTo(3);
        assertThat(verdicts(model).subList(0, 3)).containsOnly(Verdict.SOUND);
        assertThat(verdicts(model).subList(3, 12)).containsOnly(Verdict.CHANCE);
        assertThat(model.diagnostics().backend()).containsEntry("separation", "rotation, then ShICA-ML");
    }

    @Test
    void humTakesNoSourcesPlace() {
        Random random = new Random(2);
        double[][] sources = {peaked(random, 3_000), peaked(random, 3_000)};
        double[][][] arrays = views(random, 6, sources, 12, 0.8, 1, 0.5);
        for (double[][] view : arrays) {
            for (double[] channel : view) {
                double phase = random.nextDouble(7);
                Arrays.setAll(channel, t -> channel[t] + 10 * Math.sin(2.5 * t + phase));
            }
        }
        SharedModel model = Studies.fit(Shica.auto().components(2), arrays);
        assertThat(model.diagnostics().sharedComponents()).isEqualTo(2);
        assertThat(recovery(sources, Studies.transform(model, arrays))).isGreaterThan(0.88);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "pooled", "ml"})
    void aBriefResponseIsSharedAcrossSubjects(String method) {
        try (Views plain = Views.copyOf(views(new Random(3), 12, bumps(), 24, 0.9, 0.3, 0.5))) {
            SharedModel model =
                    Shica.method(method).components(5).checkComponents(true).fit(evoked(plain));
            assertThat(model.diagnostics().componentQuality().subList(0, 2))
                    .allMatch(ComponentQuality::shared)
                    .anyMatch(found -> found.testedOn() == TestedOn.SUBJECTS);
            assertThat(model.diagnostics().sharedComponents()).isEqualTo(2);
            assertThat(model.diagnostics().findings()).noneMatch(found -> found.code() == Finding.Code.DRIFT);
            assertThat(recovery(bumps(), model.transform(plain))).isGreaterThan(method.equals("auto") ? 0.95 : 0.7);
        }
    }

    @Test
    void aBriefResponseOfFewSubjectsIsNotCalledChance() {
        try (Views plain = Views.copyOf(views(new Random(3), 5, bumps(), 24, 0.9, 0.3, 0.5))) {
            SharedModel model = Shica.auto().components(2).fit(evoked(plain));
            assertThat(verdicts(model)).doesNotContain(Verdict.CHANCE);
            assertThat(model.diagnostics().findings()).anyMatch(found -> found.code() == Finding.Code.NOT_CHECKED);
            assertThat(recovery(bumps(), model.transform(plain))).isGreaterThan(0.9);
        }
    }

    @Property(seed = "1", tries = 6)
    void neitherTheSubjectsOrderNorAFactorChangesAComponent(
            @ForAll @IntRange(max = 99) int seed, @ForAll boolean brief) {
        Random random = new Random(seed);
        double[][] sources = brief ? bumps() : new double[][] {peaked(random, 500), peaked(random, 500)};
        double[][][] arrays = views(random, 9, sources, 14, 0.8, 0.5, 0.5);
        List<double[][]> others = new ArrayList<>(Arrays.stream(arrays)
                .map(view -> Matrix.of(view).scaled(3e-13).toArrays())
                .toList());
        Collections.shuffle(others, random);
        double[][][] shuffled = others.toArray(double[][][]::new);
        SharedModel first = Studies.fit(Shica.auto().components(4), arrays);
        SharedModel second = Studies.fit(Shica.auto().components(4), shuffled);
        assertThat(verdicts(second)).isEqualTo(verdicts(first));
        assertThat(Studies.gap(
                        Arrays.copyOf(Studies.transform(second, shuffled), 2),
                        Arrays.copyOf(Studies.transform(first, arrays), 2)))
                .isLessThan(1e-3);
    }

    /** The private sources fill the leading principal axes. A narrow subject beside wide ones keeps all its channels. */
    @ParameterizedTest
    @CsvSource({"640, 640", "700, 700", "4000, 4000", "8000, 120"})
    void aWeakSourceIsFoundAtAnyWidth(int widest, int others) {
        Random random = new Random(4);
        int n = 1_200;
        Matrix sources = Matrix.of(peaked(random, n), peaked(random, n));
        double[][][] arrays = new double[4][][];
        for (int i = 0; i < arrays.length; i++) {
            int channels = i == 0 ? widest : others;
            arrays[i] = gaussian(random, channels, 2)
                    .scaled(0.3)
                    .times(sources.plus(0.4, gaussian(random, 2, n)))
                    .plus(1, gaussian(random, channels, 60).times(gaussian(random, 60, n)))
                    .plus(0.2, gaussian(random, channels, n))
                    .toArrays();
        }
        SharedModel model = Studies.fit(Shica.auto().components(2), arrays);
        assertThat(recovery(sources.toArrays(), Studies.transform(model, arrays)))
                .isGreaterThan(0.96);
        assertThat(Matrix.of(model.noiseVariance()).data()).containsOnly(new double[] {0.3}, within(0.2));
    }

    @Test
    void autoComponentsKeepsAllThatAreSharedAndNothingElse() {
        SharedModel model = Studies.fit(
                Shica.auto().autoComponents(),
                Simulation.laplace(4, 23, 3_000, 5).sensors(30, 0.3).arrays());
        assertThat(model.components()).isEqualTo(23);
        assertThat(model.diagnostics().sharedComponents()).isEqualTo(23);
    }

    @Test
    void anOptionOfShicaAloneSelectsIt() {
        double[][][] arrays = Studies.paper("mixed", 300, 1).arrays();
        for (Shica shica : List.of(
                Shica.auto().restarts(1),
                Shica.auto().reduction(Reduction.PCA),
                Shica.auto().shrinkage(0.2))) {
            assertThat(Studies.fit(shica, arrays).settings()).containsEntry("method", "ml");
        }
        assertThat(Studies.fit(Shica.auto().ridge(0.1), arrays).settings()).containsEntry("method", "auto");
    }

    private static List<Verdict> verdicts(SharedModel model) {
        return model.diagnostics().componentQuality().stream()
                .map(ComponentQuality::verdict)
                .toList();
    }

    private static Views evoked(Views plain) {
        Timeline timeline =
                new Timeline(200, List.of(new Timeline.Segment(0, plain.samples(), -0.2, "")), List.of(), List.of());
        return plain.describedBy(plain.sources().stream()
                .map(view -> view.info().withTimeline(timeline))
                .toList());
    }

    /** A brief peak and a slow late wave, centred. */
    private static double[][] bumps() {
        double[][] bumps = Matrix.of(2, 160, (a, t) -> 3 * Math.exp(-Math.pow((t - 60 - 75 * a) / (5.0 + 12 * a), 2)))
                .toArrays();
        Arrays.stream(bumps).forEach(bump -> Vectors.shift(bump, 0, 160, -Vectors.sum(bump) / 160));
        return bumps;
    }

    /** Takes the share of the maps' variance that all views have in common. */
    private static double[][][] views(
            Random random,
            int count,
            double[][] sources,
            int channels,
            double likeness,
            double noise,
            double sensorNoise) {
        Matrix common = gaussian(random, channels, sources.length).scaled(Math.sqrt(likeness));
        int n = sources[0].length;
        double[][][] views = new double[count][][];
        Arrays.setAll(
                views,
                i -> common.plus(Math.sqrt(1 - likeness), gaussian(random, channels, sources.length))
                        .times(Matrix.of(sources).plus(noise, gaussian(random, sources.length, n)))
                        .plus(sensorNoise, gaussian(random, channels, n))
                        .toArrays());
        return views;
    }

    private static double[] peaked(Random random, int samples) {
        return random.doubles(samples)
                .map(u -> (random.nextBoolean() ? 1 : -1) * Math.log(u) / Math.sqrt(2))
                .toArray();
    }

    private static double[] smooth(Random random, int samples, double memory) {
        double[] series = new double[samples];
        Arrays.setAll(
                series,
                t -> (t > 0 ? memory * series[t - 1] : 0) + Math.sqrt(1 - memory * memory) * random.nextGaussian());
        return series;
    }

    private static Matrix gaussian(Random random, int rows, int columns) {
        return Matrix.of(rows, columns, (r, c) -> random.nextGaussian());
    }
}
