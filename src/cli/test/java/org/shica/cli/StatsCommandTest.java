package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.testing.Prerequisites.sharedData;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.npy.Npy;

class StatsCommandTest {
    @TempDir
    Path folder;

    @Test
    void findsSpeechAndThePatientsOnOneComponent() {
        Path tree = sharedData("field/fmriprep");
        String space = "MNI152NLin2009cAsym";
        Cli.run(
                        "fit",
                        tree,
                        "--space",
                        space,
                        "--mask",
                        "auto",
                        "--clean",
                        "auto",
                        "--components",
                        3,
                        "--no-report",
                        "--out",
                        folder)
                .succeeded();
        stats(
                        tree,
                        "--space",
                        space,
                        "--mask",
                        "auto",
                        "--events",
                        "auto",
                        "--hrf",
                        "--participants",
                        tree.resolve("participants.tsv"),
                        "--by",
                        "group")
                .succeeded();
        JsonObject speech = significant("regressors").get(0);
        assertThat(significant("regressors")).hasSize(1);
        assertThat(Math.abs(speech.number("r"))).isGreaterThan(0.7);
        assertThat(significant("groups")).singleElement().satisfies(effect -> {
            assertThat(effect.integer("component")).isEqualTo(speech.integer("component"));
            assertThat(effect.string("measure")).isEqualTo("patient - control");
            assertThat(effect.number("effect")).isNegative();
        });
        assertThat(folder.resolve("stats/t-maps/t-thresholded.nii.gz")).isNotEmptyFile();
    }

    @Test
    void findsLoudnessAndChangeInAFilm() {
        Path film = sharedData("forrest-fmri");
        Cli.run("fit", film, "--method", "j", "--components", 8, "--no-report", "--out", folder)
                .succeeded();
        stats(film, "--tr", 2, "--hrf", "--regressors", sharedData("forrest-regressors.csv"))
                .succeeded();
        for (String name : List.of("rms", "normdiff")) {
            assertThat(significant("regressors"))
                    .anyMatch(one -> one.string("name").equals(name) && Math.abs(one.number("r")) > 0.2);
        }
    }

    @Test
    void writesTidyTablesAndRefusesWhatDoesNotFit() throws IOException {
        Path study = folder.resolve("study");
        Cli.run("simulate", "--out", study, "--views", 3, "--components", 2, "--samples", 200)
                .succeeded();
        Cli.run("fit", study, "--method", "j", "--no-report", "--out", folder).succeeded();
        Path table =
                Files.writeString(folder.resolve("features.csv"), "beat,level\n" + "1,5\n0,5\n0,5\n0,5\n".repeat(50));
        stats(study, "--by", "age").refused("--participants");
        stats(study, "--hrf").refused("--regressors");
        stats(study, "--events", "auto").refused("no events");
        stats(study, "--regressors", table, "--hrf").refused("--tr");
        assertThat(folder.resolve("stats")).doesNotExist();

        assertThat(stats(study, "--regressors", table).succeeded().err())
                .contains("not tested: level", "fewer than six");
        assertThat(Files.readAllLines(folder.resolve("stats/regressors.tsv")))
                .hasSize(3)
                .startsWith("name\tcomponent\tr\tlag\tp_value");
        assertThat(Files.readAllLines(folder.resolve("stats/subjects.tsv"))).hasSize(7);
        assertThat(Files.readAllLines(folder.resolve("stats/time-courses.tsv"))).hasSize(601);
        try (Stream<Path> arrays = Files.list(folder.resolve("stats/time-courses"))) {
            assertThat(arrays.filter(file -> file.toString().endsWith(".npy")))
                    .hasSize(3)
                    .allSatisfy(file -> assertThat(Npy.read(file).shape()).containsExactly(2, 200));
        }
    }

    private Cli.Result stats(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("stats", folder, "--out", folder.resolve("stats")), Stream.of(arguments))
                .toArray());
    }

    private List<JsonObject> significant(String key) {
        return Json.read(folder.resolve("stats/stats.json")).objects(key).stream()
                .filter(one -> one.number("p_value") <= 0.05)
                .toList();
    }
}
