package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.data.Store;
import org.shica.internal.methods.likelihood.Likelihood;
import org.shica.internal.methods.likelihood.LossAndGradient;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.SampleData;
import org.shica.simulation.Simulation;

class PrecisionTest {
    private static final double[][][] ARRAYS = Simulation.mixed(4, 14, 3_001, 1).arrays();

    @Test
    void aPassInSinglePrecisionKeepsTheGradientNextToANoiselessView() {
        Matrix[] unmixing = new Matrix[4];
        Arrays.fill(unmixing, Matrix.identity(14));
        Loadings point = new Loadings(unmixing, Matrix.of(4, 14, (i, a) -> i == a ? Loadings.MAX_ANGLE : 0.4));
        Prior skewed = new Prior(new double[] {0.7, 0.3}, new double[] {-0.3, 0.7}, new double[] {0.3, 1.9});
        try (Views views = Views.copyOf(ARRAYS);
                SampleData data = Studies.whitened(views, Settings.DEFAULTS, Resources.defaults())) {
            for (Prior prior : List.of(Prior.PAPER, skewed, Prior.GAUSSIAN)) {
                List<Prior> priors = Collections.nCopies(14, prior);
                LossAndGradient exact = new Likelihood(data, priors).at(point);
                LossAndGradient rounded = new Likelihood(data, priors, Precision.SINGLE).at(point);
                assertThat(rounded.gradient()).containsExactly(exact.gradient(), within(3e-7));
                assertThat(rounded.loss()).isCloseTo(exact.loss(), within(3e-7));
            }
        }
    }

    @Test
    void everyPrecisionEndsAtTheSameOptimum() {
        SharedModel exact = Studies.fit(Shica.ml().precision(Precision.DOUBLE), ARRAYS);
        SharedModel mixed = Studies.fit(Shica.ml(), ARRAYS);
        SharedModel single = Studies.fit(Shica.ml().precision(Precision.SINGLE), ARRAYS);
        assertThat(exact.diagnostics().backend()).containsEntry("precision", "double");
        assertThat(mixed.diagnostics().backend()).containsEntry("precision", "mixed");
        assertThat(mixed.diagnostics().converged()).isTrue();
        assertThat(Studies.loss(mixed)).isCloseTo(Studies.loss(exact), within(1e-9));
        assertThat(Studies.loss(single)).isNotEqualTo(Studies.loss(mixed)).isCloseTo(Studies.loss(exact), within(1e-6));
        assertThat(Studies.gap(Studies.transform(single, ARRAYS), Studies.transform(exact, ARRAYS)))
                .isLessThan(1e-2);
    }

    @Test
    void mixedPrecisionGivesTheSameBitsOnAnyNumberOfThreads() {
        SharedModel one = Studies.fit(Shica.ml().resources(Resources.defaults().threads(1)), ARRAYS);
        SharedModel three =
                Studies.fit(Shica.ml().resources(Resources.defaults().threads(3)), ARRAYS);
        assertThat(three.unmixing(2)).isDeepEqualTo(one.unmixing(2));
    }

    @Test
    void aLongRecordingTakesHalfTheMemoryAndKeepsItsLoss() {
        long samples = 352_000;
        long doubleBytes = 8 * 48 * samples;
        try (Views views = Simulation.laplace(12, 4, samples, 1).sensors(5, 0.1).views()) {
            double[] losses = new double[2];
            for (Precision precision : List.of(Precision.DOUBLE, Precision.SINGLE)) {
                Resources room =
                        Resources.defaults().maxMemory(precision == Precision.SINGLE ? doubleBytes * 3 / 5 : 1L << 30);
                SharedModel model = Shica.ml()
                        .components(4)
                        .precision(precision)
                        .resources(room)
                        .fit(views);
                assertThat(model.diagnostics().backend()).containsEntry("storage", "memory");
                assertThat(model.diagnostics().converged()).isTrue();
                losses[precision == Precision.SINGLE ? 1 : 0] = Studies.loss(model);
            }
            assertThat(losses[1]).isCloseTo(losses[0], within(1e-6));
        }
    }

    @Test
    void gapsKeepAFitInDoublePrecision() {
        double[][][] arrays = Studies.withAFifthMissing(Simulation.mixed(4, 14, 3_000, 1));
        Shica shica = Shica.ml().option("allow-missing", "true").maxIterations(3);
        assertThat(Studies.fit(shica, arrays).diagnostics().backend()).containsEntry("precision", "double");
    }

    @Test
    void aStoreInSinglePrecisionRoundsAlikeInMemoryAndOnDisk(@TempDir Path folder) {
        int rows = 3;
        int samples = 2_000_000;
        double[] values = new SplittableRandom(1).doubles(rows * 333L).toArray();
        double[] expected = Arrays.stream(values).map(value -> (float) value).toArray();
        for (long limit : new long[] {16 << 20, 1 << 30}) {
            Resources resources = Resources.defaults().maxMemory(limit).scratch(folder);
            try (Store store = new Store(rows, samples, 160, rows, true, new Memory(resources))) {
                assertThat(store.spilled()).isEqualTo(limit == 16 << 20);
                store.write(0, rows, samples - 333, 333, values, 0, 333);
                double[] found = new double[values.length];
                store.read(samples - 333, 333, found, 333);
                assertThat(found).containsExactly(expected);
            }
        }
    }
}
