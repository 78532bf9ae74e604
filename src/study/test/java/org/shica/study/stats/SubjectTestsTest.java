package org.shica.study.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.formats.space.Space;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.study.report.internal.maps.SpatialMaps;

class SubjectTestsTest {
    private static final double[][] AGREEMENT = {
        {0.1, 0.5}, {0.2, 0.4}, {0.3, 0.6}, {0.6, 0.5}, {0.7, 0.6}, {0.8, 0.4}, {0, 0}
    };

    private final SplittableRandom random = new SplittableRandom(2);

    @Test
    void twoGroupsGiveADifferenceAndTheShareOfOrdersThatReachIt() {
        double[][] first =
                Arrays.stream(AGREEMENT).map(row -> new double[] {row[0]}).toArray(double[][]::new);
        GroupEffect effect = effects(first, "b", "b", "b", "a", "a", "a", "").get(0);
        assertThat(effect.measure()).isEqualTo("b - a");
        assertThat(effect.subjects()).isEqualTo(6);
        assertThat(effect.effect()).isCloseTo(-0.5, within(1e-12));
        assertThat(effect.pValue()).as("2 of the 20 ways to choose 3 of 6").isCloseTo(0.1, within(0.01));
    }

    @Test
    void numbersGiveACorrelationAndMoreGroupsAShareOfVariance() {
        List<GroupEffect> byAge = effects(AGREEMENT, "10", "20", "30", "60", "70", "80", "");
        assertThat(byAge.get(0).effect()).isCloseTo(1, within(1e-12));
        assertThat(byAge.get(0).pValue()).isLessThan(0.02);
        assertThat(byAge.get(1).pValue()).isGreaterThan(0.9);
        assertThat(effects(AGREEMENT, "a", "a", "b", "b", "c", "c", "").get(0).effect())
                .isCloseTo(0.36 / 0.415, within(1e-12));
        assertThat(effects(AGREEMENT, "2", "2.0", "2", "10", "10", "10", "")
                        .get(0)
                        .measure())
                .isEqualTo("10 - 2");
    }

    @Test
    void delaysAreTestedAsAWholeAndForComponentsWithTheirOwn() {
        double[] whole = {-0.02, 0.01, 0.02, -0.01, 0.02, -0.01, -0.02, 0.01};
        double[][] parts = IntStream.range(0, 8)
                .mapToObj(i -> new double[] {whole[i], whole[i] + (i < 4 ? -1.5 : 1.5)})
                .toArray(double[][]::new);
        Covariate group = new Covariate("group", List.of("a", "a", "a", "a", "b", "b", "b", "b"));
        List<DelayEffect> effects = new GroupTest(group, List.of(), 8).run(new Delays(2, whole, parts, true), random);
        assertThat(effects).extracting(DelayEffect::component).containsExactly(OptionalInt.empty(), OptionalInt.of(1));
        assertThat(effects.get(0).effect()).isCloseTo(0, within(1e-12));
        assertThat(effects.get(0).pValue()).isGreaterThan(0.8);
        assertThat(effects.get(1).effect()).isCloseTo(3, within(1e-12));
        assertThat(effects.get(1).pValue())
                .as("2 of the 70 ways to choose 4 of 8")
                .isCloseTo(2.0 / 70, within(0.005));
    }

    @Test
    void anAdjustedEffectIsTheCoefficientOfARegression() {
        double[] ages = {20, 35, 30, 45, 40, 55, 50, 65, 33, 70, 25, 60};
        Covariate age = new Covariate(
                "age", Arrays.stream(ages).mapToObj(Double::toString).toList());
        Covariate group = new Covariate(
                "group",
                IntStream.range(0, 12).mapToObj(i -> i % 2 == 0 ? "a" : "b").toList());
        double[][] late = IntStream.range(0, 12)
                .mapToObj(i -> new double[] {ages[i] + i / 2 % 2, ages[i] + 9 * (i % 2) + random.nextGaussian()})
                .toArray(double[][]::new);
        Delays delays =
                new Delays(99, Arrays.stream(late).mapToDouble(row -> row[0]).toArray(), late, true);
        assertThat(new GroupTest(group, List.of(), 12)
                        .run(delays, random)
                        .get(0)
                        .pValue())
                .isLessThan(0.05);

        List<DelayEffect> effects = new GroupTest(group, List.of(age, group), 12).run(delays, random);
        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
        regression.newSampleData(
                Arrays.stream(late).mapToDouble(row -> row[1]).toArray(),
                IntStream.range(0, 12)
                        .mapToObj(i -> new double[] {i % 2, ages[i]})
                        .toArray(double[][]::new));
        assertThat(effects.get(0).pValue()).isGreaterThan(0.05);
        assertThat(effects.get(1).effect()).isCloseTo(regression.estimateRegressionParameters()[1], within(1e-9));
        assertThat(effects.get(1).pValue()).isLessThan(0.005);
        assertThat(effects.get(1).adjustedFor()).containsExactly("age");
        assertThatThrownBy(() -> new GroupTest(group, List.of(new Covariate("site", group.values())), 12))
                .hasMessageContaining("cannot be told from that of site");
    }

    @Test
    void refusesWhatCannotDiffer() {
        assertThatThrownBy(() -> effects(AGREEMENT, "a", "a", "a", "a", "a", "a", ""))
                .hasMessageContaining("1 distinct");
        assertThatThrownBy(() -> effects(AGREEMENT, "1", "2", "3", "4", "5", "6", "89+"))
                .hasMessageContaining("7 distinct");
    }

    @Test
    void aMapHoldsStudentsTOverTheSubjectsThatHaveAChannel() {
        List<float[]> maps = noise(8, 40);
        maps.forEach(map -> map[7] += 9);
        maps.get(0)[3] = Float.NaN;
        maps.subList(0, 5).forEach(map -> map[4] = Float.NaN);
        TMaps found = tMaps(maps);
        double[] present = maps.stream().skip(1).mapToDouble(map -> map[3]).toArray();
        assertThat(found.t()[1][1]).isCloseTo(TestUtils.t(0, present), within(1e-9));
        assertThat(found.t()[2][0]).isZero();
        assertThat(found.peak(1)).isEqualTo(3);
        assertThat(found.passing(0) + found.passing(1)).isOne();
        assertThat(tMaps(maps.subList(0, 5)).threshold()).isInfinite();
    }

    @Test
    void mapsKeepTheirLevel() {
        long rejected = IntStream.range(0, 200)
                .mapToObj(study -> tMaps(noise(7 + study % 8, 40)))
                .filter(maps -> maps.passing(0) + maps.passing(1) > 0)
                .count();
        assertThat(rejected).isBetween(3L, 17L);
    }

    private List<GroupEffect> effects(double[][] agreement, String... values) {
        return new GroupTest(new Covariate("column", List.of(values)), List.of(), values.length).run(agreement, random);
    }

    private TMaps tMaps(List<float[]> maps) {
        Space space = new Space.Channels(maps.get(0).length / 2, List.of(), new double[0][]);
        return new OneSampleTest(maps, 2, random)
                .run(
                        new SpatialMaps(space, List.of(), new double[0][], new double[0]),
                        new Workers(Resources.defaults()));
    }

    private List<float[]> noise(int subjects, int values) {
        List<float[]> maps = new ArrayList<>();
        for (int i = 0; i < subjects; i++) {
            maps.add(new float[values]);
            for (int k = 0; k < values; k++) {
                maps.get(i)[k] = (float) random.nextGaussian();
            }
        }
        return maps;
    }
}
