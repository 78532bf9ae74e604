package org.shica;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Simulation;

class InvarianceTest {
    private static final int SAMPLES = 2_000;

    @ParameterizedTest
    @CsvSource({"ml, gaussian", "ml, laplace", "ml, mixed", "j, gaussian", "j-published, gaussian"})
    void theSourcesIgnoreOrderUnitsAndOffsets(String method, String kind) {
        Shica shica = Shica.method(method);
        Simulation study = Studies.paper(kind, SAMPLES, 11);
        double[][] expected = Studies.sources(shica, study.arrays());

        double[][][] reordered = study.arrays();
        Collections.reverse(Arrays.asList(reordered));
        assertThat(Studies.gap(Studies.sources(shica, reordered), expected)).isLessThan(1e-3);

        double[][][] scaled = study.arrays();
        double[] units = {1e-13, 1e6, 1, 1e-5, 1e-13};
        Arrays.setAll(scaled, i -> Matrix.of(scaled[i]).scaled(units[i]).toArrays());
        assertThat(Studies.gap(Studies.sources(shica, scaled), expected)).isLessThan(1e-3);

        double[][][] shifted = study.arrays();
        Arrays.setAll(
                shifted,
                i -> Matrix.of(4, SAMPLES, (c, t) -> shifted[i][c][t] + 1e8).toArrays());
        assertThat(Studies.gap(Studies.sources(shica, shifted), expected)).isLessThan(1e-3);

        int[] order = new Random(1).ints(0, SAMPLES).distinct().limit(SAMPLES).toArray();
        double[][][] shuffled = study.arrays();
        Arrays.setAll(
                shuffled,
                i -> Matrix.of(4, SAMPLES, (c, t) -> shuffled[i][c][order[t]]).toArrays());
        assertThat(Studies.gap(
                        Studies.sources(shica, shuffled),
                        Matrix.of(4, SAMPLES, (a, t) -> expected[a][order[t]]).toArrays()))
                .isLessThan(1e-3);
    }

    @ParameterizedTest
    @CsvSource({"ml, 6, 6, 6, 90000", "ml, 4, 26, 26, 3000", "j, 70, 5, 9, 3000", "ml, 3, 3, 3000, 300"})
    void threadsNeverChangeABit(String method, int m, int p, int channels, int n) {
        double[][][] arrays = Simulation.mixed(m, p, n, 2)
                .sensors(channels, channels > p ? 0.3 : 0)
                .arrays();
        Shica shica = Shica.method(method).components(p).maxIterations(15);
        double[][] expected = Studies.sources(shica.threads(1), arrays);
        assertThat(Studies.sources(shica.threads(1), arrays)).isDeepEqualTo(expected);
        assertThat(Studies.sources(shica.threads(2), arrays)).isDeepEqualTo(expected);
        ExecutorService pool = Executors.newFixedThreadPool(2);
        try {
            assertThat(Studies.sources(
                            shica.resources(Resources.defaults().threads(5).executor(pool)), arrays))
                    .isDeepEqualTo(expected);
        } finally {
            pool.shutdown();
        }
    }

    @ParameterizedTest
    @CsvSource({"ml, 1", "ml, 5", "j, 1", "j, 5"})
    void aMillionSigmaOutlierGivesNoNaN(String method, int views) {
        double[][][] arrays = Studies.paper("mixed", SAMPLES, 5).arrays();
        for (int i = 0; i < views; i++) {
            arrays[i][2][700] = 2e6;
        }
        SharedModel model = Studies.fit(Shica.method(method).option("spikes", "keep"), arrays);
        assertThat(model.components()).isEqualTo(4);
        assertThat(Studies.loss(model)).isFinite();
        assertThat(Arrays.stream(Studies.transform(model, arrays)).flatMapToDouble(Arrays::stream))
                .allMatch(Double::isFinite);
    }

    @Test
    void buffersAndSinglePrecisionGiveTheSameSources() {
        double[][][] arrays = Studies.paper("mixed", SAMPLES, 8).arrays();
        double[][] expected = Studies.sources(Shica.ml(), arrays);
        DoubleBuffer[] buffers = new DoubleBuffer[5];
        float[][][] floats = new float[5][4][SAMPLES];
        for (int i = 0; i < 5; i++) {
            buffers[i] = ByteBuffer.allocateDirect(8 * (1 + 4 * SAMPLES))
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer();
            buffers[i].put(-1).put(Matrix.of(arrays[i]).data()).position(1);
            for (int k = 0; k < 4 * SAMPLES; k++) {
                floats[i][k / SAMPLES][k % SAMPLES] = (float) arrays[i][k / SAMPLES][k % SAMPLES];
            }
        }
        try (Views wrapped = Views.wrap(SAMPLES, buffers);
                Views single = Views.copyOf(floats)) {
            assertThat(Shica.ml().fit(wrapped).transform(wrapped)).isDeepEqualTo(expected);
            assertThat(Studies.gap(Shica.ml().fit(single).transform(single), expected))
                    .isLessThan(1e-3);
        }
    }

    @Test
    void blocksAsTheyArriveGiveTheSameModel() {
        double[][][] arrays =
                Simulation.gaussian(4, 3, SAMPLES, 2).sensors(7, 0.1).arrays();
        Arrays.setAll(
                arrays,
                i -> Matrix.of(7, SAMPLES, (c, t) -> arrays[i][c][t] + 1e6).toArrays());
        Shica shica = Shica.j().components(3);
        try (Views views = Views.copyOf(arrays)) {
            Covariance early =
                    Covariance.empty(7, 7, 7, 7).add(views.slice(0, 1)).add(views.slice(1, 700));
            Covariance all =
                    Covariance.empty(7, 7, 7, 7).add(views.slice(700, SAMPLES)).merge(early);
            assertThat(all.samples()).isEqualTo(SAMPLES);
            assertThat(Studies.gap(
                            shica.fit(all).transform(views), shica.fit(views).transform(views)))
                    .isLessThan(1e-6);
        }
    }
}
