package org.shica.study.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shica.internal.arithmetic.linalg.Assignment;
import org.shica.simulation.Simulation;

class ComponentDistanceTest {
    @Test
    void assignmentCostsAsLittleAsTheBestOfAllPermutations() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int size = 1 + trial % 6;
            double[][] cost = new double[size][];
            Arrays.setAll(cost, row -> random.ints(size, 0, 9).asDoubleStream().toArray());
            int[] columns = Assignment.cheapest(cost);
            assertThat(columns).doesNotHaveDuplicates();
            assertThat(IntStream.range(0, size)
                            .mapToDouble(row -> cost[row][columns[row]])
                            .sum())
                    .isEqualTo(exhaustive(cost, 0, 0));
        }
    }

    @Test
    void orderSignScaleAndOffsetDoNotCount() {
        double[][] sources = Simulation.gaussian(2, 3, 500, 0).sources();
        double[][] changed = {Arrays.stream(sources[2]).map(x -> 7 - 3 * x).toArray(), sources[0], sources[1]};
        assertThat(ComponentDistance.matched(sources, changed)).containsExactly(new double[3], within(1e-6));
    }

    @Test
    void uncorrelatedCoursesAreRootTwoApart() {
        double[][] table = ComponentDistance.table(new double[][] {{1, -1, 1, -1}}, new double[][] {{1, 1, -1, -1}});
        assertThat(table[0][0]).isCloseTo(Math.sqrt(2), within(1e-12));
    }

    @Test
    void intervalHasTheWidthOfTheNormalTheory() {
        double[] values =
                Descriptives.standardized(Simulation.gaussian(2, 1, 400, 0).sources()[0]);
        assertThat(Descriptives.interval(values)).containsExactly(new double[] {-1.96 / 20, 1.96 / 20}, within(0.01));
        assertThat(Descriptives.quantile(new double[] {4, 1, 3, 2}, 0.5)).isEqualTo(2.5);
    }

    private static double exhaustive(double[][] cost, int row, int taken) {
        return IntStream.range(0, cost.length)
                .filter(column -> (taken >> column & 1) == 0)
                .mapToDouble(column -> cost[row][column] + exhaustive(cost, row + 1, taken | 1 << column))
                .min()
                .orElse(0);
    }
}
