package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.Density;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.space.Space;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;
import org.shica.study.output.FitOutputs;
import org.shica.testing.Prerequisites;

class PageInBrowserTest {
    private static final List<String> HOSTILE = List.of(
            "</script><script>throw new Error('ran')</script>",
            "<img src=x onerror=\"throw new Error('ran')\">",
            "<!--<script> ' \" &amp; \\ \u2028 é");

    @TempDir
    Path folder;

    @Test
    void drawsScalpMapsOfRealEeg() throws Exception {
        Path erp = Prerequisites.sharedData("visual-erp");
        try (Study study =
                        Study.open(List.of(erp), ReadOptions.defaults().withChannelNames(erp.resolve("channels.txt")));
                Views views = Views.of(study.sources())) {
            Path page = Pages.write(
                    FitOutputs.of(Shica.ml().components(4).fit(views), views).study(study), folder);
            JsonObject found = drawnWithoutFault(page);
            assertThat(Files.readString(page)).contains("\"kind\": \"scalp\"");
            assertThat(found.strings("charts"))
                    .contains("Noise of every subject and component", "Eigenvalue spectrum", "Convergence");
            for (String panel : List.of("Spatial map", "Time course", "Spectrum (dB)", "Histogram")) {
                assertThat(Collections.frequency(found.strings("charts"), panel))
                        .as(panel)
                        .isEqualTo(4);
            }
            assertThat(found.bool("mapsFollowChooser")).isTrue();
            assertThat(found.string("text")).contains("We analysed the recordings of 20 subjects, each of 64 channels");
        }
    }

    @Test
    void drawsSlicesAndTheTruthOfASimulation() throws Exception {
        Simulation study = Simulation.laplace(4, 2, 5000, 1).sensors(120, 0.1);
        double[][] affine = {{-2, 0, 0, 4}, {0, 2, 0, -5}, {0, 0, 3, 0}, {0, 0, 0, 1}};
        Space grid = new Space.Voxels(
                new int[] {4, 5, 6}, affine, 4, IntStream.range(0, 120).toArray());
        ViewDescription volume = new ViewDescription("volume", List.of(), "NIfTI", "", "float32", 0.5, "", grid);
        try (Views views = study.views()) {
            FitOutputs outputs = FitOutputs.of(Shica.ml().components(2).fit(views), views);
            Path page = Pages.write(
                    outputs.descriptions(Collections.nCopies(4, volume)).truth(study), folder);
            JsonObject found = drawnWithoutFault(page);
            assertThat(Files.readString(page)).contains("\"kind\": \"slices\"", "\"xLabel\": \"Hz\"");
            assertThat(found.strings("charts")).contains("Component 1", "Its range over the whole recording");
            assertThat(found.string("text")).contains("The true sources came back.", "Amari distance");
        }
    }

    @Test
    void showsHostileNamesAsText() throws Exception {
        try (Views plain = Simulation.mixed(3, 3, 300, 2).views();
                Views views = Pages.named(plain, HOSTILE, HOSTILE)) {
            Path page = Pages.write(FitOutputs.of(Shica.j().fit(views), views).warnings(HOSTILE), folder);
            assertThat(drawnWithoutFault(page).string("text")).contains(HOSTILE);
        }
    }

    @Test
    void staysSmallWithFiveHundredViews() throws Exception {
        try (Views views = Simulation.gaussian(500, 3, 200, 3).sensors(16, 0.1).views()) {
            Path page = Pages.write(FitOutputs.of(Shica.j().components(3).fit(views), views), folder);
            assertThat(Files.size(page)).isLessThan(500_000);
            assertThat(drawnWithoutFault(page).bool("mapsFollowChooser")).isTrue();
        }
    }

    @Test
    void showsWhatTheOptionsFound() throws Exception {
        double[][][] arrays = Simulation.gaussian(6, 1, 1500, 4)
                .add(2, SourceKind.GAUSSIAN, 1, 1)
                .sensors(8, 0.1)
                .arrays();
        Arrays.fill(arrays[2][0], 100, 400, Double.NaN);
        Shica options = Shica.ml()
                .autoComponents()
                .autoShrinkage()
                .bootstrap(4)
                .restarts(2)
                .density(Density.ADAPTIVE)
                .allowMissing(true);
        try (Views views = Views.copyOf(arrays)) {
            Path page = Pages.write(FitOutputs.of(options.fit(views), views), folder);
            JsonObject found = drawnWithoutFault(page);
            assertThat(found.strings("charts"))
                    .contains(
                            "How many components are shared",
                            "Choice of shrinkage",
                            "Stability",
                            "Can two components be told apart?",
                            "Restarts",
                            "Missing samples");
            assertThat(Files.readString(page)).contains("\"learned\"");
            assertThat(found.string("text")).contains("Take care with", "chosen by blocked cross-validation");
        }
    }

    @Test
    void drawsAnEvaluation() throws Exception {
        Path page = Pages.evaluation(
                folder,
                HOSTILE,
                Pages.scores("j", 2, 0.1, 0.2, -0.01),
                Pages.scores("j", 4, 0.3, 0.4, -0.01),
                Pages.scores("j-published", 4, -4e5, 0.1, 0.1));
        JsonObject found = drawnWithoutFault(page);
        assertThat(found.strings("charts")).contains("Left-out R²", "Segment matching", "Left-out R² of every fit");
        assertThat(found.string("text")).contains(HOSTILE.get(2));
    }

    private static JsonObject drawnWithoutFault(Path page) throws Exception {
        assertThat(Files.readString(page)).doesNotContain("http:", "https:", "url(", "@import");
        JsonObject found = Chromium.inspect(page);
        assertThat(found.strings("problems")).isEmpty();
        assertThat(found.strings("blank")).isEmpty();
        assertThat(found.integer("outward")).isZero();
        assertThat(found.string("text")).doesNotContain("NaN", "null");
        return found;
    }
}
