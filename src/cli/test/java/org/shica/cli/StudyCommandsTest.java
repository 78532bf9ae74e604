package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.simulation.Simulation;

class StudyCommandsTest {
    @TempDir
    Path folder;

    private Path study;
    private Path out;

    @BeforeEach
    void simulate() {
        study = folder.resolve("study.npy");
        out = folder.resolve("out");
        Npy.write(study, NpyArray.of(Simulation.mixed(6, 3, 400, 0).arrays()));
    }

    @Test
    void oneMethodHasItsNumbersAtTheTopLevel() {
        assertThat(Cli.run("evaluate", study, "--out", out, "--folds", 4)
                        .succeeded()
                        .out())
                .contains("left-out R2");
        JsonObject json = Json.read(out.resolve("evaluation.json"));
        assertThat(json.integer("folds")).isEqualTo(4);
        assertThat(json.number("left_out_r2")).isBetween(0.3, 1.0);
        assertThat(json.number("segment_matching_accuracy"))
                .isGreaterThan(10 * json.number("segment_matching_accuracy_chance"));
        assertThat(json.number("split_half_distance")).isLessThan(json.number("split_half_distance_chance"));
        assertThat(json.objects("results").get(0).numbers("left_out_r2_by_view"))
                .hasSize(6);
        assertThat(out.resolve("report.html")).isNotEmptyFile();
        Cli.run("evaluate", study, "--out", out).refused("--overwrite");
    }

    @Test
    void everyMethodMeetsEveryCount() {
        Cli.run(
                        "evaluate",
                        study,
                        "--out",
                        out,
                        "--method",
                        "ml,mvica",
                        "--components",
                        "2,3",
                        "--solver",
                        "em",
                        "--no-report")
                .succeeded();
        JsonObject json = Json.read(out.resolve("evaluation.json"));
        assertThat(json.has("left_out_r2")).isFalse();
        assertThat(json.objects("results"))
                .extracting(result -> result.string("method")
                        + result.integer("components")
                        + result.object("settings").string("solver"))
                .containsExactly("ml2em", "ml3em", "mvica2lbfgs", "mvica3lbfgs");
        assertThat(out.resolve("report.html")).doesNotExist();
    }

    @Test
    void wrongOptionsWriteNothing() {
        Cli.run("evaluate", study, "--out", out, "--folds", 1).refused("--folds");
        Cli.run("evaluate", study, "--out", out, "--method", "ml,ica").refused("ica", "mvica");
        Cli.run("evaluate", study, "--out", out, "--method", "j", "--solver", "em")
                .refused("--solver");
        Cli.run("evaluate", study, "--out", out, "--components", 4).refused("components");
        Cli.run("reproduce", "--out", out, "--only", "nothing").refused("phantom");
        Cli.run("reproduce", "--out", out, "--only", "recordings").refused("--data");
        assertThat(out).doesNotExist();
    }

    @Test
    void strictFailsOnAFitThatDoesNotConverge() {
        Cli.Result result = Cli.run("evaluate", study, "--out", out, "--max-iterations", 1, "--strict");
        assertThat(result.status()).isEqualTo(3);
        assertThat(result.err()).contains("7 of 7 fits did not converge");
    }

    @Test
    void reproduceRunsTheProtocolsOnTheStudyGiven() {
        String printed = Cli.run("reproduce", "--out", out, "--only", "recordings", "--data", study)
                .succeeded()
                .out();
        assertThat(printed).contains("of 4 claims hold", "own recordings were not used");
        assertThat(out.resolve("figures/study-npy-left-out.png")).isNotEmptyFile();
        assertThat(Json.read(out.resolve("claims.json")).objects("claims")).hasSize(4);
    }
}
