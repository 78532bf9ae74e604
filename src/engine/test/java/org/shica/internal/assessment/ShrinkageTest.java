package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shica.internal.assessment.Recordings.fit;
import static org.shica.internal.assessment.Recordings.leftOutR2;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Simulation;

class ShrinkageTest {
    private static final Shica AUTO = Shica.j().autoShrinkage();

    @Test
    void beatsEveryRescalingOfThePredictionOnShortRecordings() {
        for (long seed = 0; seed < 5; seed++) {
            double[][][] data = Recordings.weaklyShared(2200, 0.7, seed);
            double[] rescaled = leftOutR2(Shica.j(), data, 200, 1, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3);
            assertThat(leftOutR2(AUTO, data, 200, 1)[0])
                    .isGreaterThan(Arrays.stream(rescaled).max().orElseThrow());
        }
    }

    @Test
    void losesNothingOnLongRecordings() {
        double[][][] data = Simulation.mixed(5, 4, 15_000, 1).arrays();
        assertThat(leftOutR2(Shica.ml().autoShrinkage(), data, 10_000, 1)[0])
                .isCloseTo(leftOutR2(Shica.ml(), data, 10_000, 1)[0], within(5e-4));
    }

    @Test
    void scoresEachStrengthAsFittingAndPredictingEachFoldDoes() {
        double[][][] data = Recordings.weaklyShared(200, 0.7, 1);
        double[][] table = fit(AUTO, data)
                .diagnostics()
                .evidence(Evidence.SHRINKAGE_SCORES)
                .orElseThrow();
        for (int k : new int[] {0, 8}) {
            double mean = 0;
            for (int fold = 0; fold < 5; fold++) {
                mean += leftOutR2(Shica.j().shrinkage(table[0][k]), withFoldLast(data, fold), 160, 1)[0] / 5;
            }
            assertThat(table[1][k]).isCloseTo(mean, within(1e-5));
        }
    }

    @Test
    void changesOnlyTheMapsAndRecordsAStrengthThatGivesThemAgain() {
        double[][][] data = Recordings.weaklyShared(200, 0.7, 2);
        SharedModel model = fit(AUTO, data);
        SharedModel plain = fit(Shica.j(), data);
        double strength = Double.parseDouble(model.settings().getOrDefault("shrinkage", "none"));
        assertThat(strength).isBetween(0.2, 0.9);
        assertThat(model.mixing(3))
                .isDeepEqualTo(fit(Shica.j().shrinkage(strength), data).mixing(3));
        assertThat(model.unmixing(3)).isDeepEqualTo(plain.unmixing(3));
        assertThat(model.noiseVariance()).isDeepEqualTo(plain.noiseVariance());
        assertThat(model.diagnostics().findings())
                .extracting(Finding::text)
                .anyMatch(text -> text.contains("auto' chose " + strength));
    }

    @Test
    void aViewsUnitsChangeNoOtherViewsMaps() {
        double[][][] data = Recordings.weaklyShared(300, 0.7, 3);
        SharedModel before = fit(Shica.j().shrinkage(0.5), data);
        data[0] = Matrix.of(data[0]).scaled(1e6).toArrays();
        SharedModel after = fit(Shica.j().shrinkage(0.5), data);
        assertThat(gap(after.mixing(1), 1, before.mixing(1))).isLessThan(1e-5);
        assertThat(gap(after.mixing(0), 1e-6, before.mixing(0))).isLessThan(1e-5);
    }

    @Test
    void doesNotPoolChannelsOfOtherNames() {
        try (Views views = Views.copyOf(Recordings.weaklyShared(300, 0.9, 4))) {
            List<ViewInfo> infos = views.sources().stream()
                    .map(source -> source.info()
                            .withChannelNames(List.of(
                                    "a", "b", "c", "d", "e", source.info().name())))
                    .toList();
            SharedModel apart = Shica.j().shrinkage(1).fit(views.describedBy(infos));
            assertThat(apart.diagnostics().findings())
                    .extracting(Finding::text)
                    .anyMatch(text -> text.contains("channels differ"));
            assertThat(Vectors.maxAbs(Matrix.of(apart.mixing(0)).data())).isZero();
            assertThat(Vectors.maxAbs(
                            Matrix.of(Shica.j().shrinkage(1).fit(views).mixing(0))
                                    .data()))
                    .isGreaterThan(0.1);
        }
    }

    @Test
    void copesWithGapsRunsFlatChannelsAndSkippedViews() {
        double[][][] data = Recordings.weaklyShared(400, 0.7, 5);
        double clean = bestScore(fit(AUTO.components(5), data));
        data[0] = new double[6][400];
        Recordings.censor(data[1], 0, 170);
        Arrays.fill(data[2][0], Double.NaN);
        Arrays.fill(data[3][1], 7);
        try (Views views = Views.copyOf(data)) {
            SharedModel model = AUTO.allowMissing(true)
                    .skipBadViews(true)
                    .fit(views.describedBy(views.sources().stream()
                            .map(source -> source.info().withRuns(List.of(200L, 200L)))
                            .toList()));
            assertThat(bestScore(model)).isCloseTo(clean, within(0.03));
            assertThat(model.mixing(1)[0]).containsOnly(0.0);
            assertThat(Vectors.maxAbs(Matrix.of(model.mixing(0)).data())).isBetween(0.01, 10.0);
        }
    }

    @Test
    void refusesBaselinesAndFoldsThatAreTooShort() {
        double[][][] data = Simulation.gaussian(3, 8, 10, 1).arrays();
        assertThatThrownBy(() -> fit(Shica.method("mcca").shrinkage(0.5), data))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'shrinkage' does not apply");
        assertThatThrownBy(() -> fit(AUTO, data))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("give the strength as a number");
    }

    private static double bestScore(SharedModel model) {
        return Arrays.stream(
                        model.diagnostics().evidence(Evidence.SHRINKAGE_SCORES).orElseThrow()[1])
                .max()
                .orElseThrow();
    }

    private static double gap(double[][] first, double factor, double[][] second) {
        return Vectors.maxAbs(Matrix.of(second).plus(-factor, Matrix.of(first)).data());
    }

    private static double[][][] withFoldLast(double[][][] data, int fold) {
        double[][][] turned = new double[data.length][][];
        Arrays.setAll(
                turned,
                i -> Matrix.of(6, 200, (c, t) -> data[i][c][(t + 40 * (fold + 1)) % 200])
                        .toArrays());
        return turned;
    }
}
