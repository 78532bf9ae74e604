package org.shica.study.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Timeline;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.npy.NpyWriter;

/** Two subjects have two runs of 30 volumes, 2 s apart. */
class BidsEventsTest {
    private static final int VOLUMES = 30;
    private static final String HEADER = "onset\tduration\ttrial_type\n";

    private final List<String> remarks = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void onsetsCountFromBeforeTheStartTime() throws IOException {
        Path table = write("study/task-film_events.tsv", HEADER + "11\t0\tface\n");
        for (ReadOptions options : List.of(ReadOptions.defaults(), window("0,40"))) {
            try (Study study = open("study", 1, options)) {
                for (List<Regressor> read : bothWays(study, table)) {
                    assertThat(read.get(0).values()).startsWith(0, 0, 0, 0, 0, 1, 0);
                }
            }
        }
    }

    @Test
    void anEventOutsideItsRunLeavesATailThereAndNothingElsewhere() throws IOException {
        Path table = write("study/task-film_events.tsv", HEADER + "-4\t0\tface\n58\t0\tface\n64\t10\tquiz\n");
        try (Study study = open("study", 0, ReadOptions.defaults())) {
            assertThat(study.sources().get(0).info().timeline().events())
                    .containsExactly(new Timeline.Event("face", 29, 0), new Timeline.Event("face", 59, 0));
            for (List<Regressor> read : bothWays(study, table)) {
                assertThat(read).extracting(Regressor::name).containsExactly("face");
                double[] response = response(read.get(0), study, 0);
                // SPM's response at 4 and 6 s.
                assertThat(Arrays.copyOf(response, 2)).containsExactly(new double[] {0.15629, 0.16047}, within(1e-5));
                assertThat(Arrays.copyOfRange(response, VOLUMES, 2 * VOLUMES))
                        .containsExactly(Arrays.copyOf(response, VOLUMES));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, -2", "0, 0", "0, 3", "1, 0"})
    void aWindowOnlyCutsTheResponse(double start, int lag) throws IOException {
        String rows = "3\t4\tface\n10\t6\tface\n30\t5\tface\n55\t2\tface\n";
        Path table = write("study/task-film_events.tsv", HEADER + rows);
        Path through = write("through.tsv", HEADER + rows + "63\t4\tface\n70\t6\tface\n90\t5\tface\n115\t2\tface\n");
        try (Study whole = open("study", start, ReadOptions.defaults());
                Study cut = open("study", start, window("12,50"))) {
            double[] all = response(Events.of(whole, remarks::add, remarks::add).get(0), whole, lag);
            List<List<Regressor>> ways = new ArrayList<>(bothWays(cut, table));
            ways.add(Events.read(through, cut, remarks::add));
            for (List<Regressor> read : ways) {
                // A negative lag looks past the window's end.
                assertThat(Arrays.copyOfRange(response(read.get(0), cut, lag), 19, 19 + 17))
                        .containsExactly(Arrays.copyOfRange(all, VOLUMES + 6, VOLUMES + 6 + 17), within(1e-12));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ds/derivatives/fmriprep, ds/task-film_events.tsv",
        "ds/derivatives/fmriprep/v23, ds/rawdata/task-film_events.tsv",
        "out, out/sourcedata/raw/task-film_events.tsv",
        "out, linked/sub-1/func/sub-1_task-film_run-01_events.tsv"
    })
    void eventsAreFoundInTheRawTree(String derivative, String table) throws IOException {
        write(table, HEADER + "4\t0\tface\n");
        write(derivative + "/dataset_description.json", "{\"DatasetLinks\": {\"raw\": \"../linked\"}}");
        try (Study study = open(derivative, 0, ReadOptions.defaults())) {
            assertThat(Events.of(study, remarks::add, remarks::add).get(0).values())
                    .startsWith(0, 0, 1, 0);
            assertThat(study.notes().toString()).contains("raw data set");
        }
    }

    @Test
    void subjectsMaySpellAnEventDifferently() throws IOException {
        write("study/sub-1/sub-1_task-film_events.tsv", HEADER + "4\t0\tface\n");
        write("study/sub-2/sub-2_task-film_events.tsv", "Log\nOnset;Trial Type\n4,0;Face\n");
        try (Study study = open("study", 0, ReadOptions.defaults())) {
            List<Regressor> read = Events.of(study, remarks::add, remarks::add);
            assertThat(read).extracting(Regressor::name).containsExactly("face");
            assertThat(read.get(0).values()).startsWith(0, 0, 1, 0);
            assertThat(remarks).singleElement().asString().contains("\"Face\" as \"face\"");
        }
    }

    private List<List<Regressor>> bothWays(Study study, Path table) {
        return List.of(Events.of(study, remarks::add, remarks::add), Events.read(table, study, remarks::add));
    }

    private static double[] response(Regressor regressor, Study study, int lag) {
        Timeline timeline = study.sources().get(0).info().timeline();
        return RegressorResponse.delayed(RegressorResponse.HAEMODYNAMIC.predicted(regressor, timeline), lag, timeline);
    }

    private static ReadOptions window(String seconds) {
        return ReadOptions.defaults().option("window", seconds);
    }

    private Study open(String root, double start, ReadOptions options) throws IOException {
        for (int k = 0; k < 4; k++) {
            String subject = "sub-" + (1 + k / 2);
            String stem =
                    root + "/" + subject + "/func/" + subject + "_task-film_run-" + (1 + k % 2) + "_desc-preproc_bold";
            write(stem + ".json", "{\"RepetitionTime\": 2, \"StartTime\": " + start + "}");
            try (NpyWriter out = NpyWriter.create(folder.resolve(stem + ".npy"), 2, VOLUMES)) {
                out.write(
                        0,
                        2,
                        0,
                        VOLUMES,
                        new SplittableRandom(k).doubles(2 * VOLUMES).toArray());
            }
        }
        return Study.open(List.of(folder.resolve(root)), options);
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }
}
