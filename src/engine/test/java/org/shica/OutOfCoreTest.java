package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.SampleData;
import org.shica.simulation.Simulation;

class OutOfCoreTest {
    private static final int SAMPLES = 120_001;

    @TempDir
    Path folder;

    @BeforeEach
    void checkpointEveryIteration() {
        System.setProperty("shica.checkpoint.millis", "0");
    }

    @AfterEach
    void restoreTheInterval() {
        System.clearProperty("shica.checkpoint.millis");
    }

    @ParameterizedTest
    @CsvSource({"4, scratch file", "6, scratch file"})
    void littleMemoryGivesTheSameResult(int channels, String storage) {
        Resources tight = Resources.defaults().maxMemory(16 << 20).scratch(folder);
        try (Views views = Simulation.mixed(5, 4, SAMPLES, 1)
                .sensors(channels, channels > 4 ? 0.1 : 0)
                .views()) {
            SharedModel roomy = Shica.ml().components(4).fit(views);
            SharedModel cramped = Shica.ml().components(4).resources(tight).fit(views);
            assertThat(roomy.diagnostics().backend()).containsEntry("storage", "memory");
            assertThat(cramped.diagnostics().backend()).containsEntry("storage", storage);
            assertThat(Studies.loss(cramped)).isEqualTo(Studies.loss(roomy));
            assertThat(Studies.gap(cramped.transform(views), roomy.transform(views)))
                    .isZero();

            PassMeans expected = onePass(views, Resources.defaults());
            PassMeans found = onePass(views, tight);
            assertThat(Studies.gap(found.cross(), expected.cross())).isLessThan(1e-11);
            assertThat(found.statistics()).containsExactly(expected.statistics(), within(1e-11));
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theScratchFileGoesAwayOnFailure() {
        Resources failing = Resources.defaults()
                .maxMemory(16 << 20)
                .scratch(folder)
                .listener((stage, done, total) -> {
                    if (stage.contains("likelihood")) {
                        throw new IllegalStateException("the listener fails");
                    }
                });
        try (Views views = Simulation.mixed(5, 4, SAMPLES, 1).sensors(6, 0.1).views()) {
            assertThatThrownBy(() -> Shica.ml().components(4).resources(failing).fit(views))
                    .hasMessage("the listener fails");
        }
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"solver, lbfgs, 9", "solver, em, 30", "restarts, 3, 60", "density, adaptive, 18"})
    void aStoppedFitResumesToTheSameBits(String option, String value, int iterations) {
        double[][][] arrays = Studies.paper("laplace", 1_000, 2).arrays();
        Shica shica = Shica.ml().option(option, value);
        SharedModel whole = Studies.fit(shica, arrays);
        Path file = stopAfter(iterations, shica, arrays);
        SharedModel resumed = Studies.fit(shica.checkpoint(file), arrays);
        assertThat(resumed.unmixing(3)).isDeepEqualTo(whole.unmixing(3));
        assertThat(resumed.diagnostics().dataPasses())
                .isLessThanOrEqualTo(whole.diagnostics().dataPasses() - iterations);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aLongFitResumesToTheSameBitsFromEveryIteration() {
        double[][][] arrays = Simulation.laplace(3, 2, 80_000, 2).arrays();
        AtomicInteger iterations = new AtomicInteger();
        Resources counting = Resources.defaults().listener(counting(iterations));
        SharedModel whole = Studies.fit(Shica.ml().resources(counting), arrays);
        assertThat(iterations.get()).isGreaterThan(whole.diagnostics().iterations());
        for (int stop = 1; stop < iterations.get(); stop++) {
            SharedModel resumed = Studies.fit(Shica.ml().checkpoint(stopAfter(stop, Shica.ml(), arrays)), arrays);
            assertThat(resumed.unmixing(2)).isDeepEqualTo(whole.unmixing(2));
        }
    }

    @Test
    void aFitThatStoppedAfterItMovedARecordingResumes() {
        double[][][] arrays = Simulation.laplace(4, 3, 900, 1).arrays();
        for (double[] channel : arrays[2]) {
            System.arraycopy(channel, 0, channel, 9, 891);
        }
        Shica shica = Shica.ml().checkComponents(true).checkpoint(folder.resolve("fit.checkpoint"));
        SharedModel whole = Studies.fit(shica, arrays);
        Resources stopping = Resources.defaults().cancelWhen(() -> Files.exists(folder.resolve("fit.checkpoint.next")));
        assertThatThrownBy(() -> Studies.fit(shica.resources(stopping), arrays)).isInstanceOf(CancelledException.class);
        SharedModel resumed = Studies.fit(shica, arrays);
        assertThat(resumed.diagnostics().findings()).anyMatch(found -> found.code() == Finding.Code.RESUMED);
        assertThat(resumed.delays()).containsExactly(0, 0, 9, 0);
        assertThat(resumed.unmixing(2)).isDeepEqualTo(whole.unmixing(2));
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aCheckpointFromAnotherFitIsRefusedAndKept() throws IOException {
        double[][][] arrays = Studies.paper("laplace", 1_000, 2).arrays();
        Path file = stopAfter(5, Shica.ml(), arrays);
        Shica resuming = Shica.ml().checkpoint(file);
        assertThatThrownBy(() -> Studies.fit(resuming.tolerance(1e-5), arrays))
                .hasMessageContainingAll(file.toString(), "other settings");
        arrays[1][1][1] += 0.01;
        assertThatThrownBy(() -> Studies.fit(resuming, arrays)).hasMessageContaining("other data");
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 1;
        Files.write(file, bytes);
        assertThatThrownBy(() -> Studies.fit(resuming, arrays)).hasMessageContaining("cannot be read");
        assertThat(file).exists();
    }

    private Path stopAfter(int iterations, Shica shica, double[][][] arrays) {
        Path file = folder.resolve("fit.checkpoint");
        AtomicInteger seen = new AtomicInteger();
        Resources stopping = Resources.defaults().listener(counting(seen)).cancelWhen(() -> seen.get() >= iterations);
        assertThatThrownBy(() -> Studies.fit(shica.resources(stopping).checkpoint(file), arrays))
                .isInstanceOf(CancelledException.class);
        assertThat(file).exists();
        return file;
    }

    private static ProgressListener counting(AtomicInteger iterations) {
        return ProgressListener.of(step -> iterations.addAndGet(step.stage() == Progress.Stage.LIKELIHOOD ? 1 : 0));
    }

    private static PassMeans onePass(Views views, Resources resources) {
        try (SampleData data = Studies.whitened(views, Settings.DEFAULTS.with("components", "4"), resources)) {
            return data.run(
                    Matrix.of(4, 20, (a, j) -> Math.sin(a + 7.0 * j)),
                    new PosteriorResponse(
                            Collections.nCopies(4, Prior.PAPER),
                            Matrix.of(5, 4, (i, a) -> 1),
                            Presence.complete(5, SAMPLES)));
        }
    }
}
