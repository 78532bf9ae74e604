package org.shica.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shica.spark.Fixtures.assertClose;
import static org.shica.spark.Fixtures.assertSameFit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Density;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Precision;
import org.shica.Reduction;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.Layout;
import org.shica.formats.OutputFolder;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Simulation;
import org.shica.spark.internal.files.FileFit;
import org.shica.study.output.FitOutputs;

@NeedsSpark
class FileFitTest {
    private static final ReadOptions OPTIONS =
            ReadOptions.defaults().with(ReadOptions.LAYOUT, Layout.CHANNELS_BY_SAMPLES);

    @TempDir
    Path folder;

    @TempDir
    Path results;

    @Test
    void longViewsInSeveralRunsGiveTheLocalResult() {
        double[][][] first = Simulation.laplace(3, 2, 701, 5).sensors(4, 0.1).arrays();
        double[][][] second = Simulation.laplace(3, 2, 502, 5).sensors(4, 0.1).arrays();
        for (int i = 0; i < 3; i++) {
            Vectors.shift(second[i][0], 0, 502, 10);
            Npy.write(folder.resolve("sub-" + i + "_run-1.npy"), first[i]);
            Npy.write(folder.resolve("sub-" + i + "_run-2.npy"), second[i]);
        }
        SharedModel model = compare(folder, Shica.ml().components(2));
        assertThat(model.views()).isEqualTo(3);
        assertThat(model.diagnostics().backend()).containsEntry("storage", "executors");
    }

    @Test
    void wideViewsAreReducedInTasksAndFittedOnTheDriver() {
        double[][][] views = Simulation.laplace(3, 3, 120, 6).sensors(900, 0.1).arrays();
        SharedModel model = compare(write(views), Shica.ml().components(3));
        assertThat(model.diagnostics().backend()).containsEntry("storage", "memory");
        assertThat(model.diagnostics().backend().keySet()).anyMatch(name -> name.startsWith("executor "));
    }

    @Test
    void oneFileMayHoldEveryViewAndABadOneMayBeSkipped() {
        double[][][] views = Simulation.gaussian(4, 2, 900, 7).arrays();
        views[1] = new double[2][900];
        Npy.write(folder.resolve("all.npy"), NpyArray.of(views));
        assertThat(compare(folder.resolve("all.npy"), Shica.j().skipBadViews(true))
                        .views())
                .isEqualTo(3);
    }

    /** With 4 views only held-out time can count, and with 8 the test across subjects runs too. */
    @ParameterizedTest
    @CsvSource({"4, 2", "8, 12"})
    void theDefaultCountsAsOnOneMachine(int subjects, int channels) {
        double[][][] views =
                Simulation.laplace(subjects, 2, 700, 9).sensors(channels, 0.5).arrays();

        SharedModel model = compare(write(views), Shica.auto().components(2));

        assertThat(model.settings()).containsEntry("method", "auto");
        assertThat(model.diagnostics().sharedComponents()).isEqualTo(2);
    }

    /** Of 4 × 140 channels on 700 samples, the sums between subjects are passes, and the folds make theirs at once. 700 are wide. */
    @ParameterizedTest
    @CsvSource({"8, auto", "140, 0.1", "700, 0.1"})
    void thePooledMethodIsTunedAsOnOneMachine(int channels, String ridge) {
        double[][][] views =
                Simulation.laplace(4, 2, 700, 9).sensors(channels, 0.5).arrays();

        SharedModel model = compare(
                write(views),
                Shica.pooled().components(2).option("ridge", ridge).checkComponents(true));

        assertThat(model.diagnostics().findings()).extracting(Finding::code).contains(Finding.Code.CHOSEN_SETTING);
    }

    @Test
    void srmAndLearnedDensitiesGiveTheLocalResult() {
        double[][][] views = Simulation.laplace(3, 2, 900, 10).sensors(6, 0.2).arrays();
        Shica method = Shica.ml().components(2).reduction(Reduction.SRM).density(Density.ADAPTIVE);

        assertThat(compare(write(views), method).diagnostics().evidence(Evidence.DENSITY_WEIGHTS))
                .isPresent();
    }

    /** Rounding turns a component's sign between these fits, and neither search may notice. */
    @ParameterizedTest
    @CsvSource({"density, adaptive", "restarts, 3"})
    void searchesThatCouldDependOnASignGiveTheLocalResult(String option, String value) {
        double[][][] views = Simulation.laplace(3, 2, 900, 12).sensors(6, 0.2).arrays();

        SharedModel model = compare(write(views), Shica.ml().components(2).option(option, value));

        assertThat(model.settings()).containsEntry(option, value);
    }

    @Test
    void singlePrecisionGivesTheLocalResult() {
        double[][][] views = Simulation.laplace(4, 14, 3_000, 11).arrays();

        SharedModel model =
                compare(write(views), Shica.ml().precision(Precision.SINGLE).tolerance(1e-5));

        assertThat(model.diagnostics().backend())
                .containsEntry("precision", "single")
                .containsEntry("storage", "executors");
    }

    @Test
    void badSpansGapsAndCensoredFramesAreLeftOutOfCleanedRuns() throws IOException {
        double[][][] views = Simulation.laplace(3, 2, 1_000, 12).sensors(3, 0.1).arrays();
        Arrays.fill(views[0][1], 450, 700, Double.NaN);
        for (int i = 0; i < views.length; i++) {
            writeBrainVision("sub-" + i, views[i], 100 + 300 * i);
            int jolt = i;
            Files.write(
                    folder.resolve("sub-" + i + "_confounds.tsv"),
                    Stream.concat(
                                    Stream.of("pulse\tframewise_displacement"),
                                    IntStream.range(0, 1_000)
                                            .mapToObj(t -> Math.sin(t) + "\t" + (t % 90 == jolt ? 2 : 0)))
                            .toList());
        }
        Shica method = Shica.ml()
                .components(2)
                .allowMissing(true)
                .option("detrend", "1")
                .option("confounds", "pulse")
                .option("censor", "1");

        SharedModel model = compare(folder, ReadOptions.defaults(), method);

        assertThat(model.diagnostics().findings())
                .extracting(Finding::code)
                .contains(Finding.Code.CLEANED, Finding.Code.BAD_SPANS);
        assertThat(model.diagnostics().evidence(Evidence.MISSING_SHARE).orElseThrow()[0])
                .containsExactly(new double[] {0.31, 0.06, 0.06}, within(0.005));
    }

    @Test
    void aBadValueIsRefusedByItsFile() {
        double[][][] views = Simulation.gaussian(3, 2, 300, 8).arrays();
        views[2][1][17] = Double.NaN;
        assertThatThrownBy(() -> compare(write(views), Shica.j()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("sub-2", "channel 1 is NaN at sample 17");
    }

    private Path write(double[][][] views) {
        for (int i = 0; i < views.length; i++) {
            Npy.write(folder.resolve("sub-" + i + ".npy"), views[i]);
        }
        return folder;
    }

    /** Marks 50 samples as bad. */
    private void writeBrainVision(String name, double[][] view, int firstBad) throws IOException {
        ByteBuffer values =
                ByteBuffer.allocate(Float.BYTES * view.length * view[0].length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(view).flatMapToDouble(Arrays::stream).forEach(value -> values.putFloat((float) value));
        Files.write(folder.resolve(name + ".eeg"), values.array());
        Files.write(
                folder.resolve(name + ".vhdr"),
                List.of(
                        "Brain Vision Data Exchange Header File Version 1.0",
                        "[Common Infos]",
                        "DataFile=" + name + ".eeg",
                        "MarkerFile=" + name + ".vmrk",
                        "DataFormat=BINARY",
                        "DataOrientation=VECTORIZED",
                        "NumberOfChannels=3",
                        "SamplingInterval=10000",
                        "[Binary Infos]",
                        "BinaryFormat=IEEE_FLOAT_32",
                        "[Channel Infos]",
                        "Ch1=Fz,,1",
                        "Ch2=Cz,,1",
                        "Ch3=Pz,,1"));
        Files.write(
                folder.resolve(name + ".vmrk"),
                List.of(
                        "Brain Vision Data Exchange Marker File, Version 1.0",
                        "[Marker Infos]",
                        "Mk1=Bad Interval,," + firstBad + ",50,0"));
    }

    private SharedModel compare(Path input, Shica method) {
        return compare(input, OPTIONS, method);
    }

    /** Fits on Spark and here, compares the models and the training sources, and returns Spark's model. */
    private SharedModel compare(Path input, ReadOptions reading, Shica method) {
        List<SharedModel> fitted = new ArrayList<>();
        try (Study study = Study.open(List.of(input), reading);
                Views views = Views.of(study.sources())) {
            FileFit.run(study, List.of(input), reading, method, Fixtures.context(), (model, outputs) -> {
                try (OutputFolder out = FitOutputs.prepare(results, true)) {
                    outputs.report(false).writeTo(out);
                    out.commit();
                }
                fitted.add(model);
            });
            SharedModel model = fitted.get(0);
            SharedModel local = method.fit(views);
            double[][] written = Npy.read(results.resolve("sources.npy")).matrix();
            // The shared reduction keeps the rows that it made, which may be in single precision.
            assertClose(
                    written,
                    model.transform(views),
                    model.settings().get("reduce").equals("shared") ? 1e-4 : 1e-9);
            assertClose(written, local.transform(views), 1e-3);
            assertSameFit(model, local);
            return model;
        }
    }
}
