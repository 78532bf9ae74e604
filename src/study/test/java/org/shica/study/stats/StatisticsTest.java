package org.shica.study.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Vectors;

class StatisticsTest {
    private static final int VIEWS = 8;
    private static final int SAMPLES = 400;

    private final SplittableRandom random = new SplittableRandom(5);
    private final double[] source = NullSeries.WHITE.draw(SAMPLES, random);

    @Test
    void viewsThatShareNothingDoNotAgreeOutOfFold() {
        try (Views views = Views.copyOf(study(0))) {
            StatisticsResult result = Statistics.of(Shica.j().fit(views)).run(views);
            assertThat(Arrays.stream(result.agreement())
                            .mapToDouble(view -> view[0])
                            .average()
                            .orElseThrow())
                    .isCloseTo(0, within(0.06));
            assertThat(result.summary()).noneMatch(StatisticsResult.Summary::significant);
        }
    }

    @Test
    void findsThePlantedChannelsEvenIfTheModelsMapsWereShrunk() {
        try (Views views = Views.copyOf(study(1.5))) {
            SharedModel model = Shica.j().components(1).shrinkage(0.9).fit(views);
            StatisticsResult result = Statistics.of(model)
                    .regressors(List.of(new Regressor("source", source)))
                    .run(views);
            TMaps maps = result.maps().orElseThrow();
            assertThat(IntStream.range(0, 12).filter(c -> maps.thresholded()[c][0] != 0))
                    .startsWith(0, 1)
                    .hasSizeLessThan(4);
            TMaps unshrunk = Statistics.of(Shica.j().components(1).fit(views))
                    .run(views)
                    .maps()
                    .orElseThrow();
            assertThat(maps.t()[0][0]).isCloseTo(unshrunk.t()[0][0], withinPercentage(5));
            assertThat(Math.abs(result.regressors().get(0).r())).isGreaterThan(0.95);
            // Each view has a signal of 4.5 along its map against a noise of 1, and the others are seven such views.
            assertThat(result.agreement()[3][0]).isCloseTo(Math.sqrt(4.5 / 5.5 * 31.5 / 32.5), within(0.04));
        }
    }

    @Test
    void keepsGapsInTimeCoursesAndGivesTheSameBitsOnAnyThreads() {
        double[][][] arrays = study(1.5);
        Arrays.fill(arrays[2][5], 10, 30, Double.NaN);
        try (Views views = Views.copyOf(arrays)) {
            SharedModel model = Shica.j().components(2).allowMissing(true).fit(views);
            double[] course = new double[SAMPLES];
            List<StatisticsResult> results = IntStream.of(1, 3)
                    .mapToObj(threads -> Statistics.of(
                                    model.using(Resources.defaults().threads(threads)))
                            .covariates(List.of(new Covariate("side", List.of("a", "b", "a", "b", "a", "b", "a", "b"))))
                            .timeCourses((view, first, samples, values) -> {
                                if (view == 2) {
                                    System.arraycopy(values, 0, course, (int) first, samples);
                                }
                            })
                            .run(views))
                    .toList();
            assertThat(IntStream.range(0, SAMPLES).filter(t -> Double.isNaN(course[t])))
                    .hasSize(20)
                    .startsWith(10);
            assertThat(Math.abs(new PearsonsCorrelation()
                            .correlation(
                                    Arrays.copyOfRange(course, 30, SAMPLES), Arrays.copyOfRange(source, 30, SAMPLES))))
                    .isCloseTo(Math.sqrt(4.5 / 5.5), within(0.04));
            assertThat(results.get(1))
                    .usingRecursiveComparison()
                    .ignoringFields("timeline")
                    .isEqualTo(results.get(0));
        }
    }

    /** Returns white noise in 12 channels, of which the first two also carry the source. */
    private double[][][] study(double weight) {
        double[][][] arrays = new double[VIEWS][][];
        for (int i = 0; i < VIEWS; i++) {
            arrays[i] = NullSeries.WHITE.draw(12, SAMPLES, random);
            Vectors.addScaled(arrays[i][0], weight, source);
            Vectors.addScaled(arrays[i][1], -weight, source);
        }
        return arrays;
    }
}
