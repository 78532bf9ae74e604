package org.shica.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.spark.Fixtures.assertClose;
import static org.shica.spark.Fixtures.assertSameResult;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.Layout;
import org.shica.formats.OutputFolder;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.internal.linalg.Vectors;
import org.shica.simulation.Simulation;
import org.shica.spark.internal.files.FileFit;
import org.shica.study.output.FitOutputs;

@NeedsSpark
class FileFitTest {
    private static final ReadOptions OPTIONS = ReadOptions.defaults().withLayout(Layout.CHANNELS_BY_SAMPLES);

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
        SharedModel model = compare(folder, Shica.ml().components(2), first);
        assertThat(model.views()).isEqualTo(3);
        assertThat(model.diagnostics().backend()).containsEntry("storage", "executors");
    }

    @Test
    void wideViewsAreReducedInTasksAndFittedOnTheDriver() {
        double[][][] views = Simulation.laplace(3, 3, 120, 6).sensors(900, 0.1).arrays();
        SharedModel model = compare(write(views), Shica.ml().components(3), views);
        assertThat(model.diagnostics().backend()).containsEntry("storage", "memory");
        assertThat(model.diagnostics().backend().keySet()).anyMatch(name -> name.startsWith("executor "));
    }

    @Test
    void oneFileMayHoldEveryViewAndABadOneMayBeSkipped() {
        double[][][] views = Simulation.gaussian(4, 2, 900, 7).arrays();
        views[1] = new double[2][900];
        Npy.write(folder.resolve("all.npy"), NpyArray.of(views));
        assertThat(compare(folder.resolve("all.npy"), Shica.j().skipBadViews(true), views)
                        .views())
                .isEqualTo(3);
    }

    @Test
    void aBadValueIsRefusedByItsFile() {
        double[][][] views = Simulation.gaussian(3, 2, 300, 8).arrays();
        views[2][1][17] = Double.NaN;
        assertThatThrownBy(() -> compare(write(views), Shica.j(), views))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("sub-2", "channel 1 is NaN at sample 17");
    }

    private Path write(double[][][] views) {
        for (int i = 0; i < views.length; i++) {
            Npy.write(folder.resolve("sub-" + i + ".npy"), views[i]);
        }
        return folder;
    }

    /** Fits on Spark and here, compares the models and the training sources, and returns Spark's model. */
    private SharedModel compare(Path input, Shica method, double[][][] probe) {

        List<SharedModel> fitted = new ArrayList<>();
        try (Study study = Study.open(List.of(input), OPTIONS);
                Views views = Views.of(study.sources())) {
            FileFit.run(study, List.of(input), OPTIONS, method, Fixtures.context(), (model, outputs) -> {
                Path folder = results.resolve("fit");
                try (OutputFolder out = FitOutputs.prepare(folder, true)) {
                    outputs.report(false).writeTo(out);
                    out.commit();
                }
                double[][] written = Npy.read(folder.resolve("sources.npy")).matrix();
                assertClose(written, model.transform(views), 1e-9);
                fitted.add(model);
            });
            assertSameResult(fitted.get(0), method.fit(views), probe);
        }
        return fitted.get(0);
    }
}
