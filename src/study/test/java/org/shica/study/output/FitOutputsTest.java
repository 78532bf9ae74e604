package org.shica.study.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.CancelledException;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.ModelFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.npy.Npy;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;

class FitOutputsTest {
    private final Simulation study = Simulation.laplace(3, 2, 700, 1);
    private final Views views = study.views();
    private final SharedModel model = Shica.ml().fit(views);

    @TempDir
    Path folder;

    @AfterEach
    void closeViews() {
        views.close();
    }

    @Test
    void writesTheFourFilesFromOnePassOverTheSources() {
        AtomicInteger passes = new AtomicInteger();
        write(FitOutputs.of(model, sink -> {
            passes.incrementAndGet();
            model.transform(views, sink);
        }));
        assertThat(passes).hasValue(1);
        assertThat(results()).containsExactlyInAnyOrder("sources.npy", "model.npz", "fit.json", "report.html");
        assertThat(Npy.read(folder.resolve("sources.npy")).matrix()).isDeepEqualTo(model.transform(views));
        assertThat(ModelFile.load(folder).unmixing(2)).isDeepEqualTo(model.unmixing(2));
    }

    @Test
    void summaryHasNumbersAsNumbersAndTheCallersShare() {
        write(FitOutputs.of(model, views)
                .readSeconds(100)
                .findings(List.of(Finding.of(Finding.Code.INPUT, "Mine.")))
                .truth(study));
        JsonObject fit = Json.read(folder.resolve("fit.json"));
        assertThat(fit.string("method")).isEqualTo("ml");
        assertThat(List.of("views", "components", "samples")).map(fit::integer).containsExactly(3L, 2L, 700L);
        assertThat(fit.bool("converged")).isTrue();
        assertThat(fit.integer("iterations")).isEqualTo(model.diagnostics().iterations());
        assertThat(fit.integer("data_passes")).isEqualTo(model.diagnostics().dataPasses());
        assertThat(fit.number("negative_log_likelihood"))
                .isEqualTo(model.diagnostics().negativeLogLikelihood());
        assertThat(fit.number("amari_distance")).isEqualTo(Amari.distance(model, study));
        assertThat(fit.object("seconds").map()).containsKeys("read", "covariance", "eigen", "optimise", "total");
        assertThat(fit.object("seconds").number("total"))
                .isCloseTo(
                        100
                                + fit.object("seconds").number("write")
                                + model.diagnostics().seconds().get("total"),
                        within(1e-9));
        assertThat(fit.object("backend").integer("vector_bits")).isPositive();
        assertThat(fit.object("backend").integer("threads")).isPositive();
        assertThat(fit.object("backend").string("blas")).contains("OpenBLAS");
        assertThat(fit.objects("findings").get(0).string("text")).isEqualTo("Mine.");
        assertThat(fit.strings("view_names")).containsExactly("view 0", "view 1", "view 2");
        assertThat(fit.object("tables").map()).containsKeys("eigenvalues", "loss_history");
    }

    @Test
    void writesOtherFormatsOnRequestAndRemovesThemWithTheNextResults() throws IOException {
        write(FitOutputs.of(model, views).maps(true).sourcesAsCsv(true).sourcesAsMat(true));
        assertThat(results()).contains("maps", "sources.csv", "sources.mat");
        assertThat(Files.readAllLines(folder.resolve("sources.csv"))).hasSize(701);

        write(FitOutputs.of(model, views).report(false));
        assertThat(results()).contains("fit.json").doesNotContain("report.html", "sources.csv", "sources.mat");
        assertThat(folder.resolve("maps/group.csv")).doesNotExist();
    }

    @Test
    void mapFilesStayInTheirFolderWhateverTheViewsAreCalled() {
        List<String> names = List.of("../../up", "a:b", "Jos\u00e9?\u674e");
        Views named = views.describedBy(IntStream.range(0, 3)
                .mapToObj(i -> views.source(i).info().withName(names.get(i)))
                .toList());
        write(FitOutputs.of(Shica.j().fit(named), named).maps(true));
        String third = "UTF-8".equals(System.getProperty("sun.jnu.encoding")) ? "2_Jos\u00e9_\u674e.csv" : "2_Jos.csv";
        assertThat(folder.resolve("maps").toFile().list((parent, name) -> !name.startsWith(".")))
                .containsExactlyInAnyOrder("0_up.csv", "1_a_b.csv", third, "group.csv");
    }

    @Test
    void aFailureLeavesEarlierResultsWhole() throws IOException {
        write(FitOutputs.of(model, views));
        byte[] before = Files.readAllBytes(folder.resolve("sources.npy"));
        FitOutputs failing = FitOutputs.of(model, sink -> {
            model.transform(views.slice(0, 100), sink);
            throw new CancelledException();
        });
        assertThatThrownBy(() -> write(failing)).isInstanceOf(CancelledException.class);
        assertThat(folder.resolve("sources.npy")).hasBinaryContent(before);
    }

    @Test
    void pageDoesNotGrowWithTheSamples() throws IOException {
        try (Views lengthy = Simulation.gaussian(3, 2, 400_000, 1).views()) {
            write(FitOutputs.of(Shica.j().fit(lengthy), lengthy));
        }
        assertThat(Files.size(folder.resolve("report.html"))).isLessThan(300_000);
    }

    private void write(FitOutputs outputs) {
        try (OutputFolder out = FitOutputs.prepare(folder, true)) {
            outputs.writeTo(out);
            out.commit();
        }
    }

    private List<String> results() {
        return Arrays.asList(folder.toFile().list((parent, name) -> !name.startsWith(".")));
    }
}
