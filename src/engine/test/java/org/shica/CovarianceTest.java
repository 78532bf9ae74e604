package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;

class CovarianceTest {
    private static final int[] CHANNELS = {2, 3, 2};
    private static final int ROWS = 7;

    @Property(seed = "1", tries = 30)
    void blocksOfAnyFormAndLengthGiveTheWeightedMoments(@ForAll long seed, @ForAll boolean forgets) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(1500);
        double halfLife = forgets ? 1 + random.nextInt(300) : Double.POSITIVE_INFINITY;
        double[] frames = IntStream.range(0, n * ROWS)
                .mapToDouble(k -> (float) (1e5 + random.nextGaussian()))
                .toArray();
        Covariance covariance = Covariance.empty(CHANNELS).halfLife(halfLife);
        for (int from = 0, to; from < n; from = to) {
            to = Math.min(n, from + 1 + random.nextInt(random.nextBoolean() ? 3 : 700));
            double[] block = Arrays.copyOfRange(frames, from * ROWS, to * ROWS);
            switch (random.nextInt(5)) {
                case 0 -> covariance.addFrames(block);
                case 1 -> covariance.addFrames(floats(block));
                case 2 -> covariance.addFrames(WrapTest.doubles(block, random.nextBoolean()));
                case 3 -> covariance.addFrames(WrapTest.floats(block, random.nextBoolean()));
                default -> covariance.add(views(block));
            }
        }
        double[] weights = IntStream.range(0, n)
                .mapToDouble(t -> Math.pow(0.5, (n - 1 - t) / halfLife))
                .toArray();
        double total = Vectors.sum(weights);
        Matrix rows = new Matrix(n, ROWS, frames).transposed();
        double[] mean = IntStream.range(0, ROWS)
                .mapToDouble(r -> Vectors.dot(rows.row(r), weights) / total)
                .toArray();
        Matrix centred = Matrix.of(ROWS, n, (r, t) -> (rows.get(r, t) - mean[r]) * Math.sqrt(weights[t] / total));
        assertThat(covariance.state().mean()).containsExactly(mean, within(1e-8));
        assertThat(Studies.gap(Matrix.of(covariance.state().matrix()), centred.timesTransposed(centred)))
                .isLessThan(1e-8);
        assertThat(covariance.samples()).isEqualTo(Math.round(total * total / Vectors.dot(weights, weights)));
    }

    @Test
    void mergingAddsTheWeightsAndACopyGoesOnAlone() throws Exception {
        double[] frames = new Random(1).doubles(101 * ROWS).toArray();
        Covariance early = Covariance.empty(CHANNELS).addFrames(Arrays.copyOf(frames, 30 * ROWS));
        Covariance late = Covariance.empty(CHANNELS).addFrames(Arrays.copyOfRange(frames, 30 * ROWS, frames.length));
        Covariance whole = Covariance.empty(CHANNELS).addFrames(frames);
        Covariance merged = early.copy().merge(Covariance.empty(CHANNELS)).merge(late);
        assertThat(early.samples()).isEqualTo(30);
        assertThat(merged.samples()).isEqualTo(101);
        assertThat(Studies.gap(merged.state().matrix(), whole.state().matrix())).isLessThan(1e-14);
        assertThatThrownBy(() -> whole.merge(Covariance.empty(3, 2, 2))).hasMessageContaining("same views");

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(whole.halfLife(10));
        }
        Covariance sent =
                (Covariance) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(sent.addFrames(frames).state())
                .usingRecursiveComparison()
                .isEqualTo(whole.addFrames(frames).state());
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY, 1e200})
    void aBadValueIsRefusedAndSpoilsNothing(double bad) {
        double[] frames = new Random(1).doubles(1001 * ROWS).toArray();
        Covariance covariance = Covariance.empty(CHANNELS).addFrames(frames);
        Covariance.State before = covariance.state();
        frames[900 * ROWS + 3] = bad;
        for (Runnable adding : new Runnable[] {
            () -> covariance.addFrames(frames),
            () -> covariance.addFrames(floats(frames)),
            () -> covariance.add(views(frames))
        }) {
            assertThatThrownBy(adding::run)
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("Channel 1 of view 1", "sample 900");
        }
        assertThatThrownBy(() -> covariance.addFrames(new double[ROWS + 1])).hasMessageContaining("whole number");
        assertThatThrownBy(() -> covariance.halfLife(Double.NaN)).hasMessageContaining("half-life");
        assertThat(covariance.state()).usingRecursiveComparison().isEqualTo(before);
    }

    @Test
    void addingFramesAllocatesNothing() {
        double[] one = new Random(1).doubles(ROWS).toArray();
        float[] many = floats(new Random(2).doubles(9 * ROWS).toArray());
        DoubleBuffer doubles = WrapTest.doubles(one, true);
        FloatBuffer floats = WrapTest.floats(one, true);
        Covariance covariance = Covariance.empty(CHANNELS).halfLife(100);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int calls = 10_000;
        long bytes = 0;
        for (int round = 0; round < 2; round++) {
            bytes = -threads.getCurrentThreadAllocatedBytes();
            for (int k = 0; k < calls; k++) {
                covariance.addFrames(one).addFrames(many).addFrames(doubles).addFrames(floats);
            }
            bytes += threads.getCurrentThreadAllocatedBytes();
        }
        // The least object has 16 bytes. The JVM itself takes a few when it compiles.
        assertThat(bytes).isLessThan(calls);
    }

    @Test
    void shicaJFollowsAMixingThatChanges() {
        int n = 30_000;
        Simulation before = Simulation.gaussian(5, 3, n, 1);
        Simulation after = Simulation.gaussian(5, 3, n, 2);
        Covariance forgetting = Covariance.empty(3, 3, 3, 3, 3).halfLife(2_000);
        Covariance remembering = Covariance.empty(3, 3, 3, 3, 3);
        for (Simulation now : new Simulation[] {before, after}) {
            double[] frames = WrapTest.frames(now.arrays());
            remembering.addFrames(frames);
            SharedModel model = Shica.j().fit(forgetting.addFrames(frames));
            assertThat(Amari.distance(model, now)).isLessThan(0.01);
            // 2 / ln 2 half-lives.
            assertThat(model.diagnostics().samples()).isCloseTo(5_771, within(1L));
        }
        assertThat(Amari.distance(Shica.j().fit(remembering), after)).isGreaterThan(0.1);
    }

    private static Views views(double[] frames) {
        return Views.wrapFrames(DoubleBuffer.wrap(frames), CHANNELS);
    }

    private static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        WrapTest.floats(values, false).get(floats);
        return floats;
    }
}
