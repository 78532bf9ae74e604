package org.shica.internal.data.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Resources;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

class MisalignmentTest {
    private static final int SAMPLES = 2000;

    private final Random random = new Random(1);
    private final Matrix sources = Matrix.of(3, SAMPLES, (a, t) -> random.nextGaussian());

    private Matrix late(Matrix rows, int lag, double gain) {
        return Matrix.of(
                3, SAMPLES, (a, t) -> gain * rows.get(a, Math.floorMod(t - lag, SAMPLES)) + random.nextGaussian());
    }

    private static Misalignment.Rows rows(int views, IntFunction<Matrix> view) {
        Matrix[] all = IntStream.range(0, views).mapToObj(view).toArray(Matrix[]::new);
        return (which, span) -> Arrays.stream(which).mapToObj(i -> all[i]).toList();
    }

    private static double[] lags(int views, Misalignment.Rows components, Misalignment.Rows axes) {
        return new Misalignment(
                        ViewInfo.of("view", 3, SAMPLES).timeline(),
                        views,
                        components,
                        Optional.of(new Misalignment.Rereading(rows(views, i -> new Matrix(3, SAMPLES)), axes)),
                        new Workers(Resources.defaults()))
                .lags(i -> false)
                .data();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1})
    void aViewWhoseFiltersPassLittleIsPlacedByItsAxes(double passed) {
        assertThat(lags(
                        6,
                        rows(6, i -> i == 3 ? late(sources, 24, passed) : late(sources, 0, 2)),
                        rows(6, i -> late(sources, i == 3 ? 25 : 0, 2))))
                .containsExactly(0, 0, 0, 25, 0, 0);
    }

    @Test
    void whereAllLagsDifferTheMiddleOneIsRight() {
        double[] lags = {20, -90, 0, 45, -30};
        Misalignment.Rows rows = rows(5, i -> late(sources, (int) lags[i], 2));
        assertThat(lags(5, rows, rows)).containsExactly(lags);
    }

    @Test
    void aRhythmThatEachViewHasAtItsOwnPhaseMovesNobody() {
        Matrix hum = Matrix.of(3, SAMPLES, (a, t) -> Math.sin(2 * Math.PI * t / 20 + a));
        Misalignment.Rows rows = rows(6, i -> late(hum, 3 * i, 3));
        assertThat(lags(6, rows, rows)).containsOnly(0);
    }
}
