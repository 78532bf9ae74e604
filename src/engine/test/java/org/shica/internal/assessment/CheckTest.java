package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.Verdict;
import org.shica.Diagnostics;
import org.shica.Finding.Code;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Simulation;

class CheckTest {
    private static final Shica CHECKED = Shica.ml().checkComponents(true);

    static Diagnostics fit(Shica method, double[][][] arrays) {
        try (Views views = Views.copyOf(arrays)) {
            return method.fit(views).diagnostics();
        }
    }

    /** Multiset CCA looks hardest for a chance agreement. CheckFigures takes the level over many more seeds. */
    @ParameterizedTest
    @EnumSource(NullStudies.class)
    void viewsThatShareNothingHaveNoSoundComponent(NullStudies kind) {
        long fooled = LongStream.range(0, 12)
                .filter(seed -> verdicts(fit(
                                Shica.method(seed % 2 == 0 ? "mcca" : "pooled").checkComponents(true),
                                kind.draw(8, 6, 300, seed)))
                        .contains(Verdict.SOUND))
                .count();
        assertThat(fooled).isLessThanOrEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pca", "srm", "shared"})
    void onlyThePlantedComponentsPassWhenTooManyAreAskedFor(String reduction) {
        double[][][] arrays = Simulation.mixed(8, 3, 2000, 1).sensors(12, 0.5).arrays();

        Diagnostics fit = fit(CHECKED.option("reduce", reduction).components(6), arrays);

        assertThat(verdicts(fit)).filteredOn(Verdict.CHANCE::equals).hasSize(3);
        assertThat(fit.componentQuality().subList(0, 3))
                .allMatch(quality -> quality.pValue() <= 0.01 && quality.heldOutCorrelation() > 0.5);
    }

    @Test
    void srmOfWideViewsIsTestedOnTheAxesThatItStartedFrom() {
        Shica method = Shica.method("srm").components(3).checkComponents(true);

        assertThat(verdicts(fit(
                        method,
                        Simulation.laplace(6, 3, 200, 1).sensors(1500, 1).arrays())))
                .doesNotContain(Verdict.CHANCE);
        assertThat(verdicts(fit(method, NullStudies.WHITE.draw(6, 1500, 200, 1))))
                .containsOnly(Verdict.CHANCE);
    }

    @Test
    void aLongRecordingIsTestedOnAPartAndAlikeOnAnyNumberOfThreads() {
        double[][][] arrays = Simulation.gaussian(5, 4, 60_000, 2).arrays();
        Shica method = Shica.j().checkComponents(true);

        Diagnostics fit = fit(method.threads(2), arrays);

        assertThat(verdicts(fit)).containsOnly(Verdict.SOUND);
        assertThat(fit(method.threads(1), arrays).componentQuality()).isEqualTo(fit.componentQuality());
    }

    @Test
    void withoutTheCheckNothingIsCalledSound() {
        Diagnostics fit = fit(Shica.ml(), Simulation.laplace(5, 3, 2000, 1).arrays());

        assertThat(fit.findings()).isEmpty();
        assertThat(fit.componentQuality()).hasSize(3).allSatisfy(quality -> {
            assertThat(quality.verdict()).isEqualTo(Verdict.DOUBTFUL);
            assertThat(quality.doubts()).containsExactly(Code.NOT_CHECKED);
            assertThat(quality.pValue()).isNaN();
        });
    }

    @ParameterizedTest
    @EnumSource(
            value = Code.class,
            names = {"DRIFT", "ONSET_TRANSIENT"})
    void whatEveryRecordingHasIsNamedAndTheSourcesBesideItStaySound(Code artefact) {
        double[][][] arrays = Simulation.laplace(8, 2, 600, 3).sensors(8, 0.2).arrays();
        Random random = new Random(1);
        for (double[][] view : arrays) {
            for (double[] channel : view) {
                double size = random.nextGaussian();
                Arrays.setAll(
                        channel, t -> channel[t] + size * (artefact == Code.DRIFT ? t / 60.0 : 60 * Math.exp(-t)));
            }
        }

        Diagnostics fit = fit(CHECKED.components(3), arrays);

        assertThat(fit.findings())
                .filteredOn(found -> found.code() == artefact)
                .singleElement()
                .satisfies(found -> assertThat(found.components()).containsExactly(2));
        assertThat(verdicts(fit).get(2)).isNotEqualTo(Verdict.SOUND);
        assertThat(verdicts(fit).subList(0, 2)).containsOnly(Verdict.SOUND);
    }

    @Test
    void viewsThatSawTheHalvesInAnotherOrderFormAGroup() {
        double[][][] arrays = Simulation.laplace(9, 3, 800, 4).sensors(6, 0.3).arrays();
        assertThat(fit(CHECKED.components(3), arrays).findings()).isEmpty();
        for (int view : new int[] {2, 5, 6}) {
            for (double[] channel : arrays[view]) {
                double[] old = channel.clone();
                Arrays.setAll(channel, t -> old[(t + 400) % 800]);
            }
        }

        Diagnostics fit = fit(CHECKED.components(3), arrays);

        assertThat(fit.findings())
                .filteredOn(found -> found.code() == Code.GROUPS_OF_VIEWS)
                .singleElement()
                .satisfies(found ->
                        assertThat(found.text()).endsWith("(option 'runs').").contains("and [view 2, view 5, view 6]"));
        assertThat(verdicts(fit)).doesNotContain(Verdict.SOUND);
    }

    @Test
    void shicaJFlagsAPairOfSlowSourcesWithEqualNoise() {
        long flagged = LongStream.range(0, 20)
                .filter(seed -> {
                    Random random = new Random(seed * 7919 + 1);
                    double[][] sources = NullStudies.AR_90.draw(1, 2, 1000, random.nextLong())[0];
                    double[][][] views = NullStudies.AR_90.draw(5, 2, 1000, random.nextLong());
                    Arrays.setAll(
                            views,
                            i -> Matrix.of(views[i]).plus(1, Matrix.of(sources)).toArrays());
                    return fit(Shica.j().checkComponents(true), views).findings().stream()
                            .anyMatch(found -> found.code() == Code.UNSEPARATED_PAIR);
                })
                .count();
        assertThat(flagged).isGreaterThanOrEqualTo(19);
    }

    static List<Verdict> verdicts(Diagnostics fit) {
        return fit.componentQuality().stream().map(ComponentQuality::verdict).toList();
    }
}
