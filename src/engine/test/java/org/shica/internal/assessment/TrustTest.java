package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.internal.assessment.Recordings.fit;
import static org.shica.simulation.SourceKind.GAUSSIAN;
import static org.shica.simulation.SourceKind.LAPLACE;

import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Simulation;

class TrustTest {
    /** Two Gaussian components with equal noise, and two that are easy to separate. */
    static Simulation withBlendedPair(long samples, long seed) {
        return Simulation.of(5, samples, seed).add(2, GAUSSIAN, 1, 1).add(2, LAPLACE, 0, 1);
    }

    /** Returns in how many fits some pair is flagged. */
    static long flagged(Shica shica, LongStream seeds, LongFunction<Simulation> study) {
        return seeds.filter(seed -> flaggedPairs(fit(shica, study.apply(seed).arrays())) > 0)
                .count();
    }

    /** Does the same after an AR(1) filter of 0.7 on every channel. */
    static long flaggedWhenSmooth(Shica shica, LongStream seeds, LongFunction<Simulation> study) {
        return seeds.filter(seed -> {
                    double[][][] data = study.apply(seed).arrays();
                    for (double[][] view : data) {
                        for (double[] channel : view) {
                            Arrays.setAll(channel, t -> channel[t] + (t > 0 ? 0.7 * channel[t - 1] : 0));
                        }
                    }
                    return flaggedPairs(fit(shica, data)) > 0;
                })
                .count();
    }

    /** Returns the root mean square of the true error in the angle of two components, over its standard error. */
    static double errorRatio(Shica shica, LongStream seeds, LongFunction<Simulation> study) {
        return Math.sqrt(seeds.mapToDouble(seed -> {
                    Simulation truth = study.apply(seed);
                    SharedModel model = fit(shica, truth.arrays());
                    Matrix leaks = onTrueSources(model, truth);
                    int own = Math.abs(leaks.get(0, 0)) > Math.abs(leaks.get(0, 1)) ? 0 : 1;
                    double angle =
                            (leaks.get(0, 1 - own) / leaks.get(0, own) - leaks.get(1, own) / leaks.get(1, 1 - own)) / 2;
                    return Math.pow(angle / table(model, Evidence.PAIR_STANDARD_ERROR)[0][1], 2);
                })
                .average()
                .orElseThrow());
    }

    /** Returns for each component whether it is mostly one of the first two true sources. */
    static boolean[] inBlendedPair(SharedModel model, Simulation truth) {
        Matrix leaks = onTrueSources(model, truth);
        boolean[] blended = new boolean[leaks.rows()];
        for (int a = 0; a < blended.length; a++) {
            blended[a] = Math.hypot(leaks.get(a, 0), leaks.get(a, 1)) > Math.hypot(leaks.get(a, 2), leaks.get(a, 3));
        }
        return blended;
    }

    static double[][] table(SharedModel model, Evidence name) {
        return model.diagnostics().evidence(name).orElseThrow();
    }

    @Test
    void flagsGaussianComponentsWithEqualNoise() {
        for (Shica shica : new Shica[] {Shica.ml(), Shica.j()}) {
            for (int views : new int[] {3, 20}) {
                assertThat(flagged(
                                shica,
                                LongStream.range(0, 40),
                                seed -> Simulation.of(views, 1000, seed).add(2, GAUSSIAN, 1, 1)))
                        .isGreaterThanOrEqualTo(38);
            }
        }
    }

    @Test
    void autocorrelatedSamplesCountForFewer() {
        assertThat(flaggedWhenSmooth(
                        Shica.ml(),
                        LongStream.range(0, 40),
                        seed -> Simulation.of(5, 1000, seed).add(2, GAUSSIAN, 1, 1)))
                .isGreaterThanOrEqualTo(38);
        assertThat(flaggedWhenSmooth(
                        Shica.ml(), LongStream.range(0, 40), seed -> Simulation.gaussian(5, 2, 1000, seed)))
                .isLessThanOrEqualTo(2);
    }

    @Test
    void leavesWellSeparatedComponentsAlone() {
        assertThat(flagged(Shica.ml(), LongStream.range(0, 40), seed -> Simulation.mixed(5, 4, 1000, seed)))
                .isLessThan(2);
        assertThat(flagged(Shica.j(), LongStream.range(0, 40), seed -> Simulation.gaussian(5, 4, 1000, seed)))
                .isLessThan(2);
    }

    @Test
    void shicaJWarnsOnceOfWhatOnlyShicaMlSeparates() {
        double[][][] data = Simulation.laplace(5, 4, 2000, 1).arrays();
        assertThat(fit(Shica.j(), data).diagnostics().findings())
                .extracting(Finding::text)
                .singleElement()
                .asString()
                .contains("cannot tell component 0 from", "'method=ml'");
        assertThat(fit(Shica.ml(), data).diagnostics().findings()).isEmpty();
    }

    @Test
    void standardErrorsMatchTheTrueErrors() {
        assertThat(errorRatio(Shica.ml(), LongStream.range(0, 50), seed -> Simulation.laplace(5, 2, 2000, seed)))
                .isBetween(0.7, 1.4);
        assertThat(errorRatio(Shica.ml(), LongStream.range(0, 50), seed -> Simulation.gaussian(5, 2, 2000, seed)))
                .isBetween(0.7, 1.4);
    }

    @Test
    void flagsTheRightPairOfALongRecordingWithGaps() {
        Simulation truth = withBlendedPair(10_000, 1);
        double[][][] data = truth.arrays();
        for (int i = 0; i < data.length; i++) {
            Recordings.censor(data[i], 1000 * i, 1000 * i + 3000);
        }
        SharedModel model = fit(Shica.ml().allowMissing(true), data);
        boolean[] blended = inBlendedPair(model, truth);
        assertThat(table(model, Evidence.PAIR_FLAGGED))
                .isDeepEqualTo(Matrix.of(4, 4, (a, b) -> a != b && blended[a] && blended[b] ? 1 : 0)
                        .toArrays());
    }

    @Test
    void theBootstrapScoresBlendedComponentsLowest() {
        Simulation truth = withBlendedPair(1000, 2);
        SharedModel model = fit(Shica.ml().bootstrap(20), truth.arrays());
        double[] stability = table(model, Evidence.STABILITY)[0];
        boolean[] blended = inBlendedPair(model, truth);
        for (int a = 0; a < 4; a++) {
            assertThat(stability[a]).isBetween(blended[a] ? 0.5 : 0.98, blended[a] ? 0.96 : 1);
        }
        assertThat(table(fit(Shica.ml().bootstrap(20), truth.arrays()), Evidence.STABILITY)[0])
                .isEqualTo(stability);
        SharedModel plain = fit(Shica.ml(), truth.arrays());
        assertThat(plain.diagnostics().evidence(Evidence.STABILITY)).isEmpty();
        assertThat(plain.unmixing(0)).isDeepEqualTo(model.unmixing(0));
    }

    @Test
    void flagsAViewOfAnotherStudy() {
        double[][][] data = Simulation.gaussian(6, 4, 300, 1).arrays();
        assertThat(table(fit(Shica.ml(), data), Evidence.VIEW_SHARING)[1]).containsOnly(0.0);
        data[2] = Simulation.gaussian(6, 4, 300, 2).arrays()[0];
        SharedModel model = fit(Shica.ml(), data);
        assertThat(table(model, Evidence.VIEW_SHARING)[1]).containsExactly(0, 0, 1, 0, 0, 0);
        assertThat(table(model, Evidence.VIEW_SHARING)[0][2]).isLessThan(0.05);
        assertThat(model.diagnostics().findings())
                .extracting(Finding::text)
                .anyMatch(text -> text.startsWith("Little is shared by " + model.viewName(2)));
    }

    @Test
    void aBaselineGetsOnlyTheBootstrap() {
        SharedModel model = fit(
                Shica.method("mcca").bootstrap(3),
                Simulation.gaussian(5, 2, 1000, 1).arrays());
        assertThat(model.diagnostics().evidence(Evidence.PAIR_FLAGGED)).isEmpty();
        assertThat(Arrays.stream(table(model, Evidence.STABILITY)[0])).allMatch(score -> score > 0.5 && score <= 1);
    }

    private static double flaggedPairs(SharedModel model) {
        return Vectors.sum(Matrix.of(table(model, Evidence.PAIR_FLAGGED)).data()) / 2;
    }

    /** Returns the regression of the estimated sources on the true ones. */
    private static Matrix onTrueSources(SharedModel model, Simulation truth) {
        Matrix sources = Matrix.of(truth.sources());
        try (Views views = truth.views()) {
            return Matrix.of(model.transform(views))
                    .timesTransposed(sources)
                    .times(sources.timesTransposed(sources).inverse());
        }
    }
}
