package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shica.internal.arithmetic.linalg.Matrix;

class WrapTest {
    /** Returns each sample's channels side by side, view after view. */
    static double[] frames(double[][]... views) {
        return Matrix.of(Arrays.stream(views).flatMap(Arrays::stream).toArray(double[][]::new))
                .transposed()
                .data();
    }

    @Property(seed = "1", tries = 30)
    void everyLayoutGivesTheSameBlocks(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(1500);
        int[] channels = {1 + random.nextInt(3), 1 + random.nextInt(random.nextBoolean() ? 8 : 150), 2};
        double[][][] arrays = Arrays.stream(channels)
                .mapToObj(count ->
                        Matrix.of(count, n, (c, t) -> random.nextFloat()).toArrays())
                .toArray(double[][][]::new);
        double[] rows = Matrix.of(arrays[1]).data();
        boolean direct = random.nextBoolean();
        for (ViewSource view : new ViewSource[] {
            Views.wrap(n, doubles(rows, direct)).source(0),
            Views.wrap(n, floats(rows, direct)).source(0),
            Views.wrapFrames(n, doubles(frames(arrays[1]), direct)).source(0),
            Views.wrapFrames(n, floats(frames(arrays[1]), direct)).source(0),
            Views.wrapFrames(doubles(frames(arrays), direct), channels).source(1),
            Views.wrapFrames(floats(frames(arrays), direct), channels).source(1)
        }) {
            assertThat(view.info().channels()).isEqualTo(channels[1]);
            assertThat(view.info().samples()).isEqualTo(n);
            assertBlock(view, arrays[1], 0, channels[1], 0, n);
            int top = random.nextInt(channels[1]);
            int first = random.nextInt(n);
            assertBlock(
                    view, arrays[1], top, 1 + random.nextInt(channels[1] - top), first, 1 + random.nextInt(n - first));
        }
    }

    @Test
    void framesAreFittedInPlace() {
        double[][][] arrays = Studies.paper("mixed", 2000, 1).arrays();
        DoubleBuffer buffer = doubles(frames(arrays), true);
        Views views = Views.wrapFrames(buffer, 4, 4, 4, 4, 4);
        assertThat(Shica.j().fit(views).transform(views)).isDeepEqualTo(Studies.sources(Shica.j(), arrays));
        assertThat(buffer.position()).isEqualTo(1);
        assertThat(Views.wrapFrames(FloatBuffer.allocate(6), 2, 1)
                        .source(1)
                        .info()
                        .singlePrecision())
                .isTrue();
    }

    @Test
    void aPartOfAFrameIsRefused() {
        assertThatThrownBy(() -> Views.wrapFrames(DoubleBuffer.allocate(11), 2, 3))
                .hasMessageContainingAll("11 values", "frames of 5 channels");
        assertThatThrownBy(() -> Views.wrapFrames(4, FloatBuffer.allocate(11)))
                .hasMessageContainingAll("view 0", "11 values");
        assertThatThrownBy(() -> Views.wrapFrames(DoubleBuffer.allocate(10), 5, 0))
                .hasMessageContaining("0 channels");
    }

    /** By reflection, since the tests compile for JDK 17. */
    @Test
    void aConfinedBufferServesItsOwnThreadAndExplainsItselfToOthers() throws Exception {
        assumeTrue(Runtime.version().feature() >= 22, "Arena is final from JDK 22 on");
        Class<?> arenas = Class.forName("java.lang.foreign.Arena");
        double[][][] arrays = Studies.paper("mixed", 20_000, 1).arrays();
        double[] frames = frames(arrays);
        try (AutoCloseable arena =
                (AutoCloseable) arenas.getMethod("ofConfined").invoke(null)) {
            Object segment = arenas.getMethod("allocate", long.class).invoke(arena, 8L * frames.length);
            ByteBuffer bytes = (ByteBuffer) Class.forName("java.lang.foreign.MemorySegment")
                    .getMethod("asByteBuffer")
                    .invoke(segment);
            DoubleBuffer buffer = bytes.asDoubleBuffer().put(0, frames);
            Views views = Views.wrapFrames(buffer, 4, 4, 4, 4, 4);
            Shica alone = Shica.auto().components(4).threads(1);
            assertThat(Studies.gap(alone.fit(views).transform(views), Studies.sources(alone, arrays)))
                    .isLessThan(1e-9);
            FloatBuffer floats = bytes.asFloatBuffer();
            for (Views confined : new Views[] {views, Views.wrap(frames.length, floats, floats, floats)}) {
                assertThatThrownBy(CompletableFuture.runAsync(() -> Shica.j().fit(confined))::join)
                        .cause()
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContainingAll("view 0", "confined", "Arena.ofShared()", "threads(1)");
            }
        }
    }

    private static void assertBlock(ViewSource view, double[][] rows, int top, int height, int first, int count) {
        int stride = count + 3;
        double[] expected = new double[2 + height * stride];
        for (int c = 0; c < height; c++) {
            System.arraycopy(rows[top + c], first, expected, 2 + c * stride, count);
        }
        double[] found = new double[expected.length];
        try (ViewReader reader = view.open()) {
            reader.read(top, height, first, count, found, 2, stride);
        }
        assertThat(Arrays.mismatch(found, expected)).isEqualTo(-1);
    }

    /** The values start at position 1. */
    static DoubleBuffer doubles(double[] values, boolean direct) {
        DoubleBuffer buffer = direct
                ? ByteBuffer.allocateDirect(8 * values.length + 8).asDoubleBuffer()
                : DoubleBuffer.allocate(values.length + 1);
        return buffer.put(1, values).position(1);
    }

    static FloatBuffer floats(double[] values, boolean direct) {
        FloatBuffer buffer = direct
                ? ByteBuffer.allocateDirect(4 * values.length + 4)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asFloatBuffer()
                : FloatBuffer.allocate(values.length + 1);
        for (int k = 0; k < values.length; k++) {
            buffer.put(k + 1, (float) values[k]);
        }
        return buffer.position(1);
    }
}
