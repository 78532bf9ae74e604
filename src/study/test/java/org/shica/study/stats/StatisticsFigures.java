package org.shica.study.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.study.internal.statistics.Descriptives;
import org.shica.testing.Rates;

/** How often the tests of subjects fire where there is nothing to find. It runs only when named, as .ci/alarms does. */
class StatisticsFigures {
    private static final int STUDIES = 200;

    /** One more than there are sources, since a component that is all noise is the easiest to fool. */
    private static final int COMPONENTS = 3;

    private static final Shica METHOD =
            Shica.auto().components(COMPONENTS).resources(Resources.defaults().threads(1));

    /** With a quarter of the trials, an average has twice the noise. */
    @ParameterizedTest
    @CsvSource({
        "a response and unequal trials, 4, 2, true",
        "no response, 0, 1, true",
        "unlike heads and unequal trials and a baseline, 4, 2, false"
    })
    void evoked(String name, double size, double noise, boolean alike) {
        UnaryOperator<Matrix> stored = alike ? UnaryOperator.identity() : Studies::baselineCorrected;
        assertSeldomFire(name, seed -> {
            Studies study = alike ? new Studies(seed) : new Studies(seed, 0, 1);
            double[][][] courses = new double[Studies.SUBJECTS][COMPONENTS][2 * Studies.EPOCH];
            try (Views arrays = Studies.of(i -> Matrix.sideBySide(
                    stored.apply(study.epoch(i, size, size, 0, noise)),
                    stored.apply(study.epoch(i, size, size, 0, 1))))) {
                Views views = Studies.asEpochs(arrays, "a", "b");
                StatisticsResult result = Statistics.of(METHOD.seed(seed).fit(views))
                        .contrast(Contrast.of("a", "b"))
                        .agreementWindow(0.2)
                        .timeCourses(Studies.into(courses))
                        .run(views);
                return Map.of(
                        "contrast",
                        result.contrast().orElseThrow().effects().stream()
                                .anyMatch(effect -> effect.pValue() <= Statistics.LEVEL),
                        "paired t test of the time courses",
                        IntStream.range(0, COMPONENTS).anyMatch(a -> differs(courses, a)),
                        "agreement at rest",
                        agreeWithin(result, Double.NEGATIVE_INFINITY, size > 0 ? -0.1 : 1));
            }
        });
    }

    /** Rest follows the film. Older subjects are noisier, and the patients are older. */
    @ParameterizedTest
    @CsvSource({"a film and then rest, 120, 129", "rest alone, 0, 0"})
    void film(String name, int restFrom, double firstWindowAtRest) {
        assertSeldomFire(name, seed -> {
            Studies study = new Studies(seed);
            Matrix sources = study.sources(restFrom);
            SplittableRandom random = new SplittableRandom(-seed);
            double[] ages = new double[Studies.SUBJECTS];
            Arrays.setAll(ages, i -> 40 + 15 * (i % 2) + 8 * random.nextGaussian());
            Covariate age = new Covariate(
                    "age", Arrays.stream(ages).mapToObj(Double::toString).toList());
            Covariate group = new Covariate(
                    "group",
                    IntStream.range(0, ages.length)
                            .mapToObj(i -> i % 2 == 0 ? "control" : "patient")
                            .toList());
            try (Views views = Studies.of(i -> study.film(i, sources, Math.exp((ages[i] - 50) / 25)))) {
                StatisticsResult result = Statistics.of(METHOD.seed(seed).fit(views))
                        .covariates(List.of(group))
                        .adjustedFor(List.of(age))
                        .agreementWindow(20)
                        .run(views);
                return Map.of(
                        "group beyond age",
                        result.groups().stream().anyMatch(effect -> effect.pValue() <= Statistics.LEVEL),
                        "agreement at rest",
                        agreeWithin(result, firstWindowAtRest, Studies.FILM));
            }
        });
    }

    /** Tests the mean from 0.35 to 0.45 s, as a user would, with Bonferroni's correction. */
    private static boolean differs(double[][][] courses, int component) {
        double[] differences = Arrays.stream(courses)
                .map(subject -> subject[component])
                .mapToDouble(course -> Descriptives.mean(Arrays.copyOfRange(course, 55, 66))
                        - Descriptives.mean(Arrays.copyOfRange(course, Studies.EPOCH + 55, Studies.EPOCH + 66)))
                .toArray();
        return TestUtils.tTest(0, differences) <= Statistics.LEVEL / COMPONENTS;
    }

    private static boolean agreeWithin(StatisticsResult result, double from, double to) {
        AgreementOverTime found = result.agreementOverTime().orElseThrow();
        int[] windows = IntStream.range(0, found.windows().size())
                .filter(k -> found.windows().get(k).time() >= from
                        && found.windows().get(k).time() <= to)
                .toArray();
        assertThat(windows).isNotEmpty();
        return Arrays.stream(windows)
                .anyMatch(k -> IntStream.range(0, COMPONENTS).anyMatch(a -> found.r()[a][k] > found.chance()[a][k]));
    }

    private static void assertSeldomFire(String name, LongFunction<Map<String, Boolean>> fired) {
        List<Map<String, Boolean>> studies =
                Rates.seeds(STUDIES).parallel().mapToObj(fired).toList();
        assertAll(studies.get(0).keySet().stream()
                .sorted()
                .map(test -> () -> Rates.assertAtMost(
                        test + ", with " + name,
                        studies.stream()
                                .filter(one -> one.getOrDefault(test, false))
                                .count(),
                        studies.size(),
                        Statistics.LEVEL)));
    }
}
