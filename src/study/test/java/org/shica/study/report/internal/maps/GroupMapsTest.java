package org.shica.study.report.internal.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shica.Shica;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;

class GroupMapsTest {
    /** One source, with this weight on channels a, b, c and d in every view. */
    private static final double[] PATTERN = {1, -2, 3, 0.5};

    @Test
    void matchesChannelsByNameAndIgnoresUnits() {
        GroupMaps group =
                groupOf(true, new double[] {1, 1e-6, 1e3}, new int[][] {{0, 1, 2, 3}, {3, 2, 1, 0}, {2, 0, 3, 1}});
        SpatialMaps mean = group.mean();
        assertThat(mean.names()).containsExactly("a", "b", "c", "d");
        assertThat(Arrays.stream(mean.weights())
                        .mapToDouble(row -> row[0] / mean.weights()[0][0])
                        .toArray())
                .containsExactly(PATTERN, within(0.02));
        assertThat(group.similarity(0)).isCloseTo(1, within(1e-3));
    }

    @Test
    void takesChannelsThatTheFirstViewLacks() {
        GroupMaps group = groupOf(true, new double[] {1, 1, 1}, new int[][] {{0, 1, 2}, {0, 1, 2, 3}, {0, 1, 2, 3}});
        double[][] mean = group.mean().weights();
        assertThat(mean[3][0] / mean[0][0]).isCloseTo(PATTERN[3], within(0.02));
    }

    @Test
    void leavesOutUnnamedViewsOfAnotherWidth() {
        GroupMaps group = groupOf(false, new double[] {1, 1, 1}, new int[][] {{0, 1, 2}, {0, 1, 2, 3}, {0, 1, 2}});
        assertThat(group.members()).isEqualTo(2);
    }

    private static GroupMaps groupOf(boolean named, double[] units, int[][] channels) {
        double[][][] copies =
                Simulation.of(3, 2000, 1).add(1, SourceKind.LAPLACE, 0.5, 0.5).arrays();
        double[][][] arrays = new double[3][][];
        Arrays.setAll(
                arrays,
                i -> Arrays.stream(channels[i])
                        .mapToObj(c -> Arrays.stream(copies[i][0])
                                .map(s -> s * PATTERN[c] * units[i] * sign(copies, i))
                                .toArray())
                        .toArray(double[][]::new));
        try (Views plain = Views.copyOf(arrays)) {
            List<ViewInfo> infos = IntStream.range(0, 3)
                    .mapToObj(i -> plain.source(i).info().withChannelNames(named ? letters(channels[i]) : List.of()))
                    .toList();
            return new GroupMaps(
                    new ViewMaps(Shica.j().components(1).fit(plain.describedBy(infos)), List.of(), List.of()));
        }
    }

    /** Undoes the sign of a view's random mixing. */
    private static double sign(double[][][] copies, int view) {
        return Math.signum(IntStream.range(0, 100)
                .mapToDouble(t -> copies[0][0][t] * copies[view][0][t])
                .sum());
    }

    private static List<String> letters(int[] channels) {
        return Arrays.stream(channels).mapToObj(c -> "abcd".substring(c, c + 1)).toList();
    }
}
