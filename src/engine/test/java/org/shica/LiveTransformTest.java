package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.simulation.Simulation;

class LiveTransformTest {
    private static final int P = 3;
    private static final int N = 501;

    /** Values that floats hold exactly, with an offset, and a flat last channel in the first view. */
    private static double[][][] study() {
        double[][][] arrays = Simulation.mixed(4, P, N, 1).arrays();
        for (double[][] view : arrays) {
            for (double[] channel : view) {
                Arrays.setAll(channel, t -> (float) (channel[t] + 100));
            }
        }
        arrays[0] = Arrays.copyOf(arrays[0], P + 1);
        arrays[0][P] = new double[N];
        return arrays;
    }

    private static double[] frames(double[][]... views) {
        double[][] rows = Arrays.stream(views).flatMap(Arrays::stream).toArray(double[][]::new);
        double[] frames = new double[rows.length * N];
        Arrays.setAll(frames, k -> rows[k % rows.length][k / rows.length]);
        return frames;
    }

    private static double[] applied(LiveTransform live, double[] frames) {
        double[] sources = new double[N * P];
        live.apply(DoubleBuffer.wrap(frames), N, DoubleBuffer.wrap(sources));
        return sources;
    }

    private static SharedModel fit(Shica method, double[][][] arrays) {
        try (Views views = Views.copyOf(arrays)) {
            return method.components(P).fit(views);
        }
    }

    private static double[] transformed(SharedModel model, double[][][] arrays, int... from) {
        try (Views views = Views.copyOf(arrays)) {
            return frames(model.transform(views, from));
        }
    }

    @ParameterizedTest
    @CsvSource({"auto,paper", "ml,paper", "ml,adaptive", "j,paper", "mvica,paper"})
    void givesWhatTransformGivesWithAndWithoutGaps(String method, String density) {
        double[][][] arrays = study();
        SharedModel model = fit(Shica.method(method).option("density", density), arrays);
        double[] expected = transformed(model, arrays);
        assertThat(applied(model.live(), frames(arrays))).containsExactly(expected, within(1e-10));
        assertThat(applied(model.live(2, 0), frames(arrays[2], arrays[0])))
                .containsExactly(transformed(model, arrays, 0, 2), within(1e-10));

        System.arraycopy(transformed(model, arrays, 0, 2, 3), 200 * P, expected, 200 * P, P);
        Arrays.fill(expected, 500 * P, 501 * P, 0);
        arrays[0][P][7] = Double.NaN;
        arrays[1][2][200] = Double.NaN;
        for (double[][] view : arrays) {
            view[0][500] = Double.POSITIVE_INFINITY;
        }
        double[] found = applied(model.live(), frames(arrays));
        // A learned density need not have a mean of exactly 0.
        assertThat(Arrays.copyOfRange(found, 500 * P, N * P)).containsExactly(new double[P], within(0.05));
        assertThat(Arrays.copyOf(found, 500 * P)).containsExactly(Arrays.copyOf(expected, 500 * P), within(1e-10));
    }

    @Test
    void takesAnyPartOfADirectBuffer() {
        double[][][] arrays = study();
        SharedModel model = fit(Shica.j(), arrays);
        double[] values = frames(arrays);
        LiveTransform live = model.live();
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            for (int header : new int[] {0, 1, 4, 8}) {
                DoubleBuffer frames = ByteBuffer.allocateDirect(header + 8 * (5 + values.length))
                        .position(header)
                        .order(order)
                        .asDoubleBuffer()
                        .put(5, values);
                double[] sources = new double[N * P];
                live.apply(frames.position(2).slice().position(3).asReadOnlyBuffer(), N, DoubleBuffer.wrap(sources));
                live.apply(frames.position(frames.limit()), 0, DoubleBuffer.wrap(sources));
                assertThat(sources).containsExactly(transformed(model, arrays), within(1e-10));
            }
        }
    }

    @Test
    void takesFloatsOffTheHeapSampleBySampleAndAllocatesNothing() {
        double[][][] arrays = study();
        SharedModel model = fit(Shica.ml(), arrays);
        double[] expected = transformed(model, arrays);
        double[] values = frames(arrays);
        values[3] = Double.NaN;
        FloatBuffer frames = ByteBuffer.allocateDirect(4 * values.length).asFloatBuffer();
        Arrays.stream(values).forEach(value -> frames.put((float) value));
        FloatBuffer sources = FloatBuffer.allocate(N * P);
        LiveTransform live = model.live();
        ThreadMXBean counter = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 5; round++) {
            long before = counter.getCurrentThreadAllocatedBytes();
            for (int t = 0; t < N; t++) {
                live.apply(frames.position(t * live.channels()), 1, sources.position(t * P));
            }
            least = Math.min(least, counter.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
        assertThat(sources.position()).isEqualTo((N - 1) * P);
        for (int k = 0; k < expected.length; k++) {
            assertThat((double) sources.get(k)).isCloseTo(expected[k], within(1e-6));
        }
    }

    @Test
    void refusesWhatNeedsTheFutureAndBuffersThatAreTooShort() {
        double[][][] arrays = study();
        assertThatThrownBy(fit(Shica.j().option("detrend", "1"), arrays)::live)
                .hasMessageContainingAll("future", "detrend=1");
        try (Views views = Views.copyOf(arrays)) {
            Views runs = views.describedBy(views.sources().stream()
                    .map(view -> view.info().withRuns(List.of(200L, 301L)))
                    .toList());
            assertThatThrownBy(Shica.j().fit(runs)::live).hasMessageContainingAll("future", "centre=together");
            SharedModel together = Shica.j().option("centre", "together").fit(runs);
            assertThat(applied(together.live(), frames(arrays)))
                    .containsExactly(frames(together.transform(runs)), within(1e-10));
        }
        SharedModel model = fit(Shica.j(), arrays);
        assertThatThrownBy(() -> model.live(1, 1)).hasMessageContaining("twice");
        assertThatThrownBy(() -> model.live().apply(DoubleBuffer.allocate(12), 1, DoubleBuffer.allocate(P)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("12 values", "of 13");
    }
}
