package org.shica.study.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Resources;
import org.shica.Timeline;
import org.shica.internal.arithmetic.runtime.Workers;

class RegressorTestTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 64, 101})
    void theCosineTransformIsItsDefinition(int n) {
        double[] series = NullSeries.WHITE.draw(n, random);
        double[] coefficients = series.clone();
        new CosineTransform(n).apply(coefficients, 0);
        for (int k = 0; k < n; k++) {
            double sum = 0;
            for (int t = 0; t < n; t++) {
                sum += series[t] * Math.cos(Math.PI * k * (t + 0.5) / n);
            }
            assertThat(coefficients[k]).isCloseTo(sum * Math.sqrt((k == 0 ? 1.0 : 2.0) / n), within(1e-12));
        }
    }

    @Test
    void correlatesOverTheKnownSamples() {
        double[][] sources = NullSeries.AR_90.draw(1, 5000, random);
        double[] feature = NullSeries.AR_90.draw(5000, random);
        double expected =
                new PearsonsCorrelation().correlation(Arrays.copyOf(sources[0], 4000), Arrays.copyOf(feature, 4000));
        Arrays.fill(feature, 4000, 5000, Double.NaN);
        assertThat(effects(sources, feature, RegressorResponse.IMMEDIATE, 5000L)
                        .get(0)
                        .r())
                .isCloseTo(expected, within(1e-12));
    }

    @Test
    void findsTheComponentAndItsLagWhateverTheRunsMeans() {
        double[][] sources = NullSeries.AR_90.draw(3, 600, random);
        double[] feature = new double[600];
        Arrays.setAll(feature, t -> (t < 250 ? 100 : 0) - sources[1][Math.min(t + 3, 599)]);
        List<RegressorEffect> effects = effects(sources, feature, new RegressorResponse(false, -4, 10), 250L, 350L);
        assertThat(effects.get(1).lag()).isEqualTo(6);
        assertThat(effects.get(1).r()).isLessThan(-0.95);
        assertThat(effects).filteredOn(effect -> effect.pValue() < 0.05).containsExactly(effects.get(1));
    }

    @ParameterizedTest
    @EnumSource(names = {"WHITE", "RANDOM_WALK", "DRIFT"})
    void keepsItsLevel(NullSeries kind) {
        long rejected = IntStream.range(0, 200)
                .mapToObj(study ->
                        effects(kind.draw(3, 60, random), kind.draw(60, random), RegressorResponse.IMMEDIATE, 60L))
                .filter(effects -> effects.stream().anyMatch(effect -> effect.pValue() <= 0.05))
                .count();
        assertThat(rejected).isBetween(kind == NullSeries.WHITE ? 2L : 0L, 14L);
    }

    @Test
    void theHaemodynamicResponsePeaksAtFiveSecondsAndEndsWithItsRun() {
        Timeline timeline = Timeline.ofRuns(List.of(25L, 10L)).withSamplingRate(1);
        double[] impulse = new double[35];
        impulse[0] = 1;
        double[] response = RegressorResponse.delayed(
                RegressorResponse.HAEMODYNAMIC.predicted(
                        new Regressor("flash", impulse, Map.of(0L, new double[0])), timeline),
                0,
                timeline);
        assertThat(Arrays.stream(response).max().orElseThrow())
                .isEqualTo(response[5])
                .isCloseTo(0.17544, within(1e-5));
        assertThat(response[16]).isCloseTo(-0.01555, within(1e-5));
        assertThat(Arrays.copyOfRange(response, 25, 35)).containsOnly(0);
    }

    @Test
    void hasNothingToSayOfAConstant() {
        double[] constant = new double[50];
        Arrays.fill(constant, 0.1);
        assertThat(effects(NullSeries.WHITE.draw(2, 50, random), constant, RegressorResponse.HAEMODYNAMIC, 50L))
                .isEmpty();
    }

    @Test
    void refusesAResponseThatTheRecordingCannotHold() {
        Timeline untimed = Timeline.ofRuns(List.of(50L));
        assertThatThrownBy(() -> RegressorResponse.HAEMODYNAMIC.lags(untimed)).hasMessageContaining("option 'tr'");
        assertThatThrownBy(() -> new RegressorResponse(false, 0, 300).lags(untimed.withSamplingRate(100)))
                .hasMessageContaining("lasts 0.5 s");
    }

    private List<RegressorEffect> effects(
            double[][] sources, double[] feature, RegressorResponse response, Long... runs) {
        Timeline timeline = Timeline.ofRuns(List.of(runs)).withSamplingRate(0.5);
        return new RegressorTest(sources, new BitSet(), timeline, random, new Workers(Resources.defaults()))
                .run(new Regressor("feature", feature), response);
    }
}
