package org.shica.internal.methods.rotation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.Verdict;
import org.shica.Finding;
import org.shica.Posterior;
import org.shica.Reduction;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Studies;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

class PooledTest {
    private static final Shica POOLED = Shica.pooled().components(3);
    private static final double[] SPECTRA = {0, 0.3, 0.6};

    private final PlantedStudy study = new PlantedStudy(8, 24, 0.7, 4, 2, true, SPECTRA, 1);
    private final PlantedStudy.Draw training = study.draw(1200);

    @Test
    void findsWhatPrincipalAxesLoseAndTheirFitSaysSo() {
        PlantedStudy.Draw buried = PlantedStudy.underPrivateSources(0).draw(2000);
        assertThat(Studies.recovery(
                        buried.sources(), Studies.sources(Shica.pooled().components(5), buried.views())))
                .isGreaterThan(0.95);
        assertThat(Studies.recovery(
                        buried.sources(),
                        Studies.sources(
                                Shica.method("canica")
                                        .components(5)
                                        .reduction(Reduction.SHARED)
                                        .tie(0)
                                        .ridge(0.02),
                                buried.views())))
                .isGreaterThan(0.95);

        Shica plain = Shica.j().components(5).checkComponents(true);
        SharedModel lost = Studies.fit(plain, buried.views());
        assertThat(Studies.recovery(buried.sources(), Studies.transform(lost, buried.views())))
                .isLessThan(0.5);
        assertThat(lost.diagnostics().findings())
                .anyMatch(found -> found.code() == Finding.Code.LOST_IN_REDUCTION
                        && found.text().contains("method=auto"));
        SharedModel kept = Studies.fit(
                plain,
                new PlantedStudy(6, 20, 0, 0, 1, true, new double[5], 0)
                        .draw(1000)
                        .views());
        assertThat(kept.diagnostics().findings())
                .noneMatch(found -> found.text().contains("pooled"));
    }

    @Test
    void aFitWithTooFewSamplesNamesThePooledMethod() {
        double[][][] brief = new PlantedStudy(6, 4, 0, 0, 0, false, new double[4], 0)
                .draw(60, 2)
                .views();
        assertThat(Studies.fit(Shica.j(), brief).diagnostics().findings())
                .anyMatch(found ->
                        found.code() == Finding.Code.FEW_SAMPLES && found.text().contains("method=auto"));
    }

    @ParameterizedTest
    @CsvSource({"gaussian, 1e-3", "laplace, 1e-3", "mixed, 1e-3", "spectra, 3e-3"})
    void separatesByAnyOneCue(String kind, double limit) {
        assertThat(Studies.median(15, seed -> PooledFigures.amari(kind, seed))).isLessThan(limit);
    }

    @Test
    void thePosteriorIntervalHoldsOnNewDataAfterAShortFit() {
        assertThat(IntStream.range(0, 8)
                        .mapToDouble(seed -> PooledFigures.coverage(300, 100, 0.7, 6, true, seed))
                        .average()
                        .orElseThrow())
                .isBetween(0.92, 0.98);
    }

    @Test
    void componentsWithoutACueAreFlagged() {
        SharedModel model = Studies.fit(
                Shica.pooled(),
                Simulation.of(5, 2000, 0).add(2, SourceKind.GAUSSIAN, 1, 1).arrays());
        assertThat(model.diagnostics().findings()).anyMatch(found -> found.code() == Finding.Code.UNSEPARATED_PAIR);
    }

    @Test
    void spareComponentsDoNotMakeRealOnesDoubtful() {
        PlantedStudy.Draw seen = new PlantedStudy(10, 100, 0.7, 5, 6, true, new double[] {0, 0.5, 0.8}, 11).draw(300);
        SharedModel model = Studies.fit(Shica.pooled().components(10).checkComponents(true), seen.views());
        List<Verdict> verdicts = model.diagnostics().componentQuality().stream()
                .map(ComponentQuality::verdict)
                .toList();
        assertThat(verdicts.subList(0, 3)).containsOnly(Verdict.SOUND);
        assertThat(verdicts.subList(3, 10)).containsOnly(Verdict.CHANCE);
        assertThat(model.diagnostics().findings()).noneMatch(found -> found.code() == Finding.Code.UNSEPARATED_PAIR);
        assertThat(Studies.recovery(seen.sources(), Arrays.copyOf(Studies.transform(model, seen.views()), 3)))
                .isGreaterThan(0.9);
    }

    @Test
    void predictsAViewInItsOwnUnitsAsWellAsTheTrueMapsDo() {
        PlantedStudy.Draw fresh = study.draw(2000);
        double[][][] scaled = training.views().clone();
        scaled[2] = Matrix.of(scaled[2]).scaled(1e-6).toArrays();
        SharedModel model = Studies.fit(POOLED, scaled);
        Matrix truth = Matrix.of(study.maps(2)).times(Matrix.of(fresh.sources()));
        try (Views views = Views.copyOf(fresh.views())) {
            assertThat(relativeError(Matrix.of(model.predict(views, 2)).scaled(1e6), truth))
                    .isLessThan(0.15);
        }
    }

    @Test
    void aViewThatSharesNothingIsGivenLittleWeight() {
        double[][][] views = training.views().clone();
        views[3] = study.draw(1200).views()[3];
        SharedModel model = Studies.fit(POOLED, views);
        assertThat(Studies.recovery(training.sources(), Studies.transform(model, views)))
                .isGreaterThan(0.95);
        assertThat(Arrays.stream(model.noiseVariance()[3]).min().orElseThrow()).isGreaterThan(20);
    }

    @Test
    void gapsRunsAndLackingChannelsLeaveTheSourcesAndTheMaps() {
        double[][][] arrays = Arrays.stream(training.views())
                .map(view -> Matrix.of(view).toArrays())
                .toArray(double[][][]::new);
        for (int i = 0; i < arrays.length; i++) {
            Arrays.fill(arrays[i][0], 100 * i, 100 * i + 400, Double.NaN);
            Arrays.fill(arrays[i][1 + i], i % 2 == 0 ? Double.NaN : 7);
        }
        try (Views plain = Views.copyOf(arrays)) {
            Views views = Views.of(plain.sources().stream()
                    .map(view -> described(view, view.info().withRuns(List.of(550L, 650L))))
                    .toList());
            SharedModel model = POOLED.tie(0.35).option("allow-missing", "true").fit(views);
            assertThat(Studies.recovery(training.sources(), model.transform(views)))
                    .isGreaterThan(0.93);
            assertThat(model.mixing(4)[5]).containsOnly(0);

            Matrix truth = Matrix.of(study.maps(4)).times(Matrix.of(training.sources()));
            assertThat(relativeError(
                            Matrix.of(model.predict(views, 4)).block(6, 0, 18, 1200), truth.block(6, 0, 18, 1200)))
                    .isLessThan(0.2);
        }
    }

    @Test
    void viewsWithUnrelatedChannelsAreNotTied() {
        double[][][] views = IntStream.range(0, 8)
                .mapToObj(i -> Arrays.copyOf(training.views()[i], 24 - i))
                .toArray(double[][][]::new);
        SharedModel model = Studies.fit(POOLED, views);
        assertThat(Studies.recovery(training.sources(), Studies.transform(model, views)))
                .isGreaterThan(0.93);
        assertThat(model.settings()).containsEntry("tie", "0.0");
        assertThat(model.diagnostics().findings()).anyMatch(found -> found.code() == Finding.Code.UNLIKE_CHANNELS);
        assertThatThrownBy(() -> Studies.fit(Shica.method("corrca").components(3), views))
                .hasMessageContaining("channels that mean the same");
    }

    @Test
    void correlatedComponentsHaveOneFilter() {
        SharedModel model = Studies.fit(Shica.method("corrca").components(3), training.views());
        Matrix first = Matrix.of(model.unmixing(0));
        Matrix second = Matrix.of(model.unmixing(5));
        assertThat(Studies.gap(first.scaled(1 / first.get(0, 0)), second.scaled(1 / second.get(0, 0))))
                .isLessThan(1e-8);
    }

    @Test
    void optionsThatWouldBeIgnoredAreRefused() {
        assertThatThrownBy(() -> Studies.fit(Shica.ml().tie(0.5), training.views()))
                .hasMessageContainingAll("'tie'", "pooled", "reduce=shared");
        assertThatThrownBy(() -> Studies.fit(POOLED.shrinkage(0.5), training.views()))
                .hasMessageContaining("'shrinkage'");
        assertThatThrownBy(() -> Studies.fit(POOLED.reduction(Reduction.SRM), training.views()))
                .hasMessageContaining("'reduce'");
        assertThatThrownBy(() -> Studies.fit(POOLED, study.draw(12).views()))
                .hasMessageContaining("at least 16 samples");
    }

    @Test
    void anAddedViewGivesTheSourcesAndIsPredictedOnNewData() {
        double[][][] seven = Arrays.copyOf(training.views(), 7);
        SharedModel model = Studies.fit(POOLED, seven);
        PlantedStudy.Draw fresh = study.draw(2000);
        try (Views all = Views.copyOf(training.views());
                Views later = Views.copyOf(fresh.views())) {
            SharedModel wider = model.addView(all.source(7), Studies.transform(model, seven));
            Matrix truth = Matrix.of(study.maps(7)).times(Matrix.of(fresh.sources()));
            assertThat(relativeError(Matrix.of(wider.predict(later, 7)), truth)).isLessThan(0.15);
            Posterior alone = wider.posterior(later, 7);
            Matrix rest = Matrix.of(model.transform(later.select(0, 1, 2, 3, 4, 5, 6)));
            double error = relativeError(Matrix.of(alone.mean()), rest);
            assertThat(error)
                    .isLessThan(0.35)
                    .isCloseTo(
                            Arrays.stream(alone.variance())
                                    .mapToDouble(row -> row[0])
                                    .average()
                                    .orElseThrow(),
                            within(0.08));
        }
    }

    @Test
    void wideViewsComeBackOnAllTheirChannelsWhateverTheMemoryAndThreads() {
        PlantedStudy brains = new PlantedStudy(4, 1500, 0.5, 6, 12, true, SPECTRA, 2);
        PlantedStudy.Draw seen = brains.draw(240);
        PlantedStudy.Draw fresh = brains.draw(300);
        Arrays.fill(seen.views()[1][17], 3);
        Shica method = POOLED.tie(0.35).ridge(0.4);
        SharedModel model = Studies.fit(method, seen.views());
        assertThat(Studies.recovery(fresh.sources(), Studies.transform(model, fresh.views())))
                .isGreaterThan(0.8);
        assertThat(model.mixing(1)[17]).containsOnly(0);
        try (Views views = Views.copyOf(seen.views());
                Views later = Views.copyOf(fresh.views())) {
            assertThat(relativeError(
                            Matrix.of(model.predict(later, 0)),
                            Matrix.of(brains.maps(0)).times(Matrix.of(fresh.sources()))))
                    .isLessThan(1);
            // A source that claims all the memory leaves none to hold a view in.
            Views heavy = Views.of(views.sources().stream()
                    .map(view -> described(view, view.info(), 1 << 30))
                    .toList());
            assertThat(method.resources(Resources.defaults().threads(1).maxMemory(16 << 20))
                            .fit(heavy)
                            .unmixing(2))
                    .isDeepEqualTo(model.unmixing(2));
        }
    }

    /** The sources lie in 40 neighbouring channels. One view lacks every seventh channel, and one is in tiny units. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void sketchedViewsKeepASourceThatFewChannelsHold(boolean named) {
        int channels = 17_000;
        int samples = 400;
        PlantedStudy.Draw spot = new PlantedStudy(3, 40, 0.5, 0, 0, true, new double[2], 5).draw(samples);
        SplittableRandom random = new SplittableRandom(6);
        double[][][] arrays = new double[3][][];
        List<List<String>> names = new ArrayList<>();
        for (int i = 0; i < arrays.length; i++) {
            int view = i;
            int[] own = IntStream.range(0, channels)
                    .filter(c -> view != 0 || c % 7 != 0)
                    .toArray();
            names.add(named ? Arrays.stream(own).mapToObj(c -> "v" + c).toList() : List.of());
            arrays[i] = Matrix.of(
                            own.length,
                            samples,
                            (c, t) -> random.nextGaussian()
                                    + (own[c] / 40 == 200 ? 3 * spot.views()[view][own[c] % 40][t] : 0))
                    .scaled(i == 2 ? 1e-50 : 1)
                    .toArrays();
        }
        Arrays.fill(arrays[1][17], 3);
        Shica method = POOLED.components(2).ridge(0.4);
        try (Views views = Views.copyOf(arrays)) {
            LongFunction<Views> holding = bytes -> Views.of(IntStream.range(0, arrays.length)
                    .mapToObj(i ->
                            described(views.source(i), views.source(i).info().withChannelNames(names.get(i)), bytes))
                    .toList());
            SharedModel model = method.fit(holding.apply(0));
            assertThat(Studies.recovery(spot.sources(), model.transform(holding.apply(0))))
                    .isGreaterThan(0.97);
            assertThat(model.mixing(1)[17]).containsOnly(0);
            double[][] maps = model.mixing(1);
            assertThat(Vectors.maxAbs(
                            Matrix.of(Arrays.copyOfRange(maps, 8000, 8040)).data()))
                    .isGreaterThan(10
                            * Vectors.maxAbs(
                                    Matrix.of(Arrays.copyOf(maps, 8000)).data()));
            assertThat(method.resources(Resources.defaults().threads(1).maxMemory(16 << 20))
                            .fit(holding.apply(1 << 30))
                            .unmixing(0))
                    .isDeepEqualTo(model.unmixing(0));
        }
    }

    @Test
    void aBaselineWhoseInverseExplodesGetsMapsByRegression() {
        double[][][] views = new PlantedStudy(6, 3, 0, 0, 0, true, new double[3], 3)
                .draw(3000, 1)
                .views();
        views[5] = new PlantedStudy(1, 3, 0, 0, 0, true, new double[3], 4)
                .draw(3000, 1)
                .views()[0];
        SharedModel model = Studies.fit(Shica.method("mcca"), views);
        try (Views all = Views.copyOf(views)) {
            assertThat(relativeError(Matrix.of(model.predict(all, 5)), Matrix.of(views[5])))
                    .isBetween(0.95, 1.01);
            assertThat(relativeError(Matrix.of(model.predict(all, 0)), Matrix.of(views[0])))
                    .isLessThan(0.65);
        }
    }

    private static double relativeError(Matrix found, Matrix truth) {
        double[] error = found.plus(-1, truth).data();
        return Vectors.dot(error, error) / Vectors.dot(truth.data(), truth.data());
    }

    private static ViewSource described(ViewSource view, ViewInfo info) {
        return described(view, info, 0);
    }

    private static ViewSource described(ViewSource view, ViewInfo info, long bytesWhileOpen) {
        return new ViewSource() {
            @Override
            public ViewInfo info() {
                return info;
            }

            @Override
            public ViewReader open() {
                return view.open();
            }

            @Override
            public long bytesWhileOpen() {
                return bytesWhileOpen;
            }
        };
    }
}
