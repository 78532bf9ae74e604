package org.shica.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.testing.Prerequisites.sharedData;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.ViewInfo;
import org.shica.ViewInfo.Kind;

/** What files say of their filters and conditions, from which a fit takes its defaults. */
class RecordingKindsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "formats/public/test.vhdr, UNFILTERED",
        "formats/public/test-ave.fif.gz, EVOKED",
        "field/film-eeg/sub-1_task-film_eeg.fif, UNFILTERED",
        "field/fmriprep/sub-01/func/sub-01_task-film_run-1_space-T1w_desc-preproc_bold.nii.gz, BOLD",
        "field/hemispheres, BOLD",
        "visual-erp, OTHER"
    })
    void aFileHasItsKind(String file, Kind kind) {
        assertThat(info(sharedData(file)).kind()).isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource({
        "HP:0.1Hz LP:75Hz, OTHER",
        "HP:0.05Hz LP:75Hz, UNFILTERED",
        "'HP:0,53 Hz', OTHER",
        "HP:10s LP:75Hz, UNFILTERED",
        "HP:0.1 s, OTHER",
        "HP: DC; LP: 417 Hz, UNFILTERED",
        "HP:0.0Hz LP:50Hz, UNFILTERED",
        "'', UNFILTERED"
    })
    void edfStatesItsPrefiltering(String prefiltering, Kind kind) throws IOException {
        assertThat(info(edf("one.edf", prefiltering)).kind()).isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{'HardwareFilters': {'Highpass RC filter': {'Half amplitude cutoff (Hz)': 0.0159}}} | UNFILTERED",
                "{'HardwareFilters': {'Highpass': {'Hz': 0.01}}, 'SoftwareFilters': {'Highpass': {'Hz': 1}}} | OTHER",
                "{'HardwareFilters': {'Highpass': {'Hz': 0.0001}}} | UNFILTERED",
                "{'SoftwareFilters': {'FIR': {'highpass': 1, 'lowpass': 40}}} | OTHER",
                "{'SoftwareFilters': {'FIR': {'highpass': 0.0, 'lowpass': 40}}} | UNFILTERED",
                "{'SoftwareFilters': {'FIR': {'highpass': 'DC', 'lowpass': 40}}} | UNFILTERED",
                "{'SoftwareFilters': 'n/a'} | UNFILTERED"
            })
    void aSidecarListsFilters(String json, Kind kind) throws IOException {
        Files.writeString(folder.resolve("sub-1_task-a_eeg.json"), json.replace('\'', '"'));
        assertThat(info(edf("sub-1_task-a_eeg.edf", "")).kind()).isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource({"0.1, OTHER", "0.03, UNFILTERED", "0.0, UNFILTERED", "n/a, UNFILTERED"})
    void aTableOfChannelsGivesCutOffs(String cutOff, Kind kind) throws IOException {
        Files.writeString(
                folder.resolve("sub-1_task-a_channels.tsv"), "name\ttype\tlow_cutoff\nCz\tEEG\t" + cutOff + "\n");
        assertThat(info(edf("sub-1_task-a_eeg.edf", "")).kind()).isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource({"10, UNFILTERED", "0.9, OTHER"})
    void brainVisionStatesATimeConstant(String seconds, Kind kind) throws IOException {
        String name = "test_old_layout_latin1_software_filter";
        for (String extension : List.of(".eeg", ".vmrk")) {
            Files.copy(sharedData("formats/public/" + name + extension), folder.resolve(name + extension));
        }
        String header = Files.readString(sharedData("formats/public/" + name + ".vhdr"), ISO_8859_1);
        Path file = Files.writeString(
                folder.resolve(name + ".vhdr"), header.replace(" 0.9 ", " " + seconds + " "), ISO_8859_1);
        assertThat(info(file).kind()).isEqualTo(kind);
    }

    @Test
    void aHighPassThatCountsAsNoneIsNoted() throws IOException {
        try (Study study = Study.open(List.of(edf("one.edf", "HP:10s")), ReadOptions.defaults())) {
            assertThat(study.notes()).anyMatch(note -> note.contains("high-pass of 0.0159 Hz lets drift through"));
        }
    }

    @Test
    void tablesWithABaselineAreConditionsInAFileEach() throws IOException {
        for (int run = 1; run <= 2; run++) {
            Files.writeString(
                    folder.resolve("sub-1_run-" + run + ".csv"), "time,Cz,Pz\n-0.1,1,5\n0,3,2\n0.1,2,7\n0.2,9,1\n");
        }
        assertThat(info(folder).runs()).containsExactly(4L, 4L);
        assertThat(info(folder).kind()).isEqualTo(Kind.EVOKED);
    }

    /** Writes one record of one channel. */
    private Path edf(String name, String prefiltering) throws IOException {
        String header = String.format("%-184s%-52s%-8s%-8s%-4s", 0, 512, 1, 1, 1)
                + String.format("%-96s%-8s%-8s%-8s%-8s%-8s%-80s%-40s", "Cz", "uV", -1, 1, -100, 100, prefiltering, 10);
        return Files.writeString(folder.resolve(name), header + "\0".repeat(20), ISO_8859_1);
    }

    private static ViewInfo info(Path input) {
        try (Study study = Study.open(List.of(input), ReadOptions.defaults())) {
            return study.sources().get(0).info();
        }
    }
}
