package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.testing.Prerequisites.sharedData;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;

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
    void findsTheDeviantOnTheLastSourceWithAModelOfTheStandardAlone() throws IOException {
        Path study = sharedData("evoked/conditions");
        Cli.run("fit", study, "--condition", "standard", "--components", 4, "--no-report", "--out", folder)
                .succeeded();
        stats(study, "--contrast", "deviant,standard", "--agreement-window", 0.1)
                .succeeded();
        JsonObject summary = Json.read(folder.resolve("stats/stats.json"));
        JsonObject largest = Collections.max(
                summary.objects("contrasts"), Comparator.comparing(one -> Math.abs(one.number("effect"))));
        assertThat(largest.number("p_value")).isLessThan(0.01);
        assertThat(largest.number("time")).isBetween(0.37, 0.43);

        double[] amplitudes = summary.objects("amplitudes").stream()
                .filter(one -> one.integer("component") == largest.integer("component")
                        && one.string("condition").equals("standard"))
                .mapToDouble(one -> one.number("amplitude"))
                .toArray();
        Map<String, NpyArray> truth = Npz.read(sharedData("evoked/truth/truth.npz"));
        double[][] sizes = truth.get("sizes").matrix();
        double[] maps = truth.get("maps").values();
        double[] expected = IntStream.range(0, 15)
                .mapToDouble(i -> sizes[i][3]
                        * Math.sqrt(IntStream.range(0, 102)
                                .mapToDouble(c -> Math.pow(maps[(i * 102 + c) * 4 + 3], 2))
                                .sum()))
                .toArray();
        assertThat(new PearsonsCorrelation().correlation(amplitudes, expected)).isGreaterThan(0.85);
        assertThat(Files.readAllLines(folder.resolve("stats/amplitudes.tsv")))
                .hasSize(1 + 15 * 2 * 4)
                .startsWith("subject\tcondition\tcomponent\tamplitude\tunit\tlatency")
                .last()
                .asString()
                .contains("\tT\t");
        assertThat(summary.objects("agreement").stream()
                        .filter(one -> one.number("time") < -0.05)
                        .mapToDouble(one -> one.number("r"))
                        .average()
                        .orElseThrow())
                .isBetween(-0.05, 0.05);
        assertThat(Files.readString(folder.resolve("stats/stats.html")))
                .contains("Difference, deviant − standard", "Agreement over time");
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
        stats(study, "--adjust", "age").refused("--by");
        stats(study, "--between", "0,1").refused("--contrast");
        stats(study, "--contrast", "a").refused("two conditions");
        stats(study, "--contrast", "a,b").refused("have none");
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
