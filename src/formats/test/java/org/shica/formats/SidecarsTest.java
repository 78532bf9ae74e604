package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.formats.internal.bids.ConfoundsFile;
import org.shica.formats.internal.bids.Sidecars;

class SidecarsTest {
    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void theNearestFileThatAppliesAndHasTheKeyWins() throws IOException {
        Path run = write("study/sub-1/ses-a/func/sub-1_ses-a_task-film_run-01_bold.nii.gz", "");
        write("task-film_bold.json", "{\"FlipAngle\": 1}");
        write("study/bold.json", "{\"RepetitionTime\": 9, \"EchoTime\": 0.03}");
        write("study/task-film_bold.json", "{\"RepetitionTime\": 2, \"StartTime\": 5}");
        write("study/task-rest_bold.json", "{\"RepetitionTime\": 3}");
        write("study/sub-1/sub-1_task-film_run-1_bold.json", "{\"StartTime\": 7}");
        write("study/sub-1/sub-1_task-film_run-2_bold.json", "{\"StartTime\": 8}");
        assertThat(Sidecars.number(run, "RepetitionTime")).hasValue(2);
        assertThat(Sidecars.number(run, "EchoTime")).hasValue(0.03);
        assertThat(Sidecars.number(run, "StartTime")).hasValue(7);
        assertThat(Sidecars.number(run, "FlipAngle")).isEmpty();

        Path events = write("study/task-film_events.tsv", "");
        assertThat(Sidecars.find(run, "events", ".tsv")).contains(events);
        write("study/run-1_events.tsv", "");
        assertThatThrownBy(() -> Sidecars.find(run, "events", ".tsv")).hasMessageContaining("neither");
    }

    @Test
    void aSeriesAtTheRateTrHasThatOfItsRun() throws IOException {
        Path series = write("sub-1/func/sub-1_task-a_seg-x_timeseries.tsv", "A\tB\n1.5\t2\n4\t0\n3\t7\n");
        write("sub-1/func/sub-1_task-a_seg-x_timeseries.json", "{\"SamplingFrequency\": \"TR\"}");
        assertThat(Reading.open(series).descriptions().get(0).samplingRate()).isNaN();
        write("sub-1/func/sub-1_task-a_desc-denoised_bold.json", "{\"RepetitionTime\": 2}");
        assertThat(Reading.open(series).descriptions().get(0).samplingRate()).isEqualTo(0.5);
    }

    @ParameterizedTest
    @CsvSource({"1500, 1.5", "0.002, 2"})
    void aRepetitionTimeInTheWrongUnitIsRefused(String stated, String meant) throws IOException {
        Path run = MapFile.write(folder.resolve("sub-1_bold"), Samples.grid(0, 1, 1, 1), new double[][] {{1, 2, 4}});
        write("sub-1_bold.json", "{\"RepetitionTime\": " + stated + "}");
        assertThatThrownBy(() -> Reading.open(run)).hasMessageContainingAll("option 'tr'", "probably " + meant + ".");
        assertThat(Study.openToInspect(List.of(run), Reading.DEFAULTS)
                        .warnings()
                        .toString())
                .contains("option 'tr'");
        assertThat(Reading.open(Reading.DEFAULTS.option("tr", meant), run)
                        .descriptions()
                        .get(0)
                        .samplingRate())
                .isEqualTo(1 / Double.parseDouble(meant));
    }

    @ParameterizedTest
    @CsvSource({
        "sub-1_task-a_run-1_space-MNI_res-2_desc-preproc_bold.nii.gz, sub-1_task-a_run-1_desc-confounds_timeseries.tsv",
        "sub-1_task-a_hemi-L_space-fsaverage5_bold.func.gii, sub-1_task-a_desc-confounds_regressors.tsv",
        "sub-1_task-a_bold_space-MNI_preproc.nii.gz, sub-1_task-a_bold_confounds.tsv",
        "ann_2.5mm.npy, ann_2.5mm_confounds.csv"
    })
    void confoundsAreFoundBesideTheirRun(String recording, String table) throws IOException {
        write("sub-1_task-a_run-2_desc-confounds_timeseries.tsv", "x\ty\n9\t9\n");
        write("bo_confounds.tsv", "x\ty\n9\t9\n");
        assertThat(new ConfoundsFile(folder.resolve(recording)).columns()).isEmpty();
        write(table, "x\ty\nn/a\t1\n-2e-1\tgood\n");
        ConfoundsFile confounds = new ConfoundsFile(folder.resolve(recording));
        assertThat(confounds.column("x")).containsExactly(Double.NaN, -0.2);
        assertThatThrownBy(() -> confounds.column("y")).hasMessageContainingAll(table, "line 3", "good");
    }
}
