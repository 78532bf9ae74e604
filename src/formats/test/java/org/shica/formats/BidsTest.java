package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.names;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Option;
import org.shica.ViewInfo;
import org.shica.formats.npy.Npy;
import org.shica.formats.space.Space;

class BidsTest {
    @TempDir
    Path folder;

    private Path place(String name) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return folder.resolve(name);
    }

    /** Makes empty files for two subjects; listing them reads nothing. */
    private void tree(String... names) throws IOException {
        for (String subject : List.of("sub-01", "sub-02")) {
            for (String name : names) {
                Files.writeString(place(subject + "/" + name.replace("@", subject)), "1\t2\n");
            }
        }
    }

    private List<Subject> list(String... namesAndValues) {
        ReadOptions options = DEFAULTS;
        for (int k = 0; k < namesAndValues.length; k += 2) {
            options = options.option(namesAndValues[k], namesAndValues[k + 1]);
        }
        return Study.subjects(List.of(folder), options);
    }

    @Test
    void onlyRecordingsAreTaken() throws IOException {
        tree(
                "anat/@_desc-preproc_T1w.nii.gz",
                "anat/@_from-T1w_to-MNI_mode-image_xfm.h5",
                "fmap/@_dir-AP_epi.nii.gz",
                "func/@_task-a_AROMAnoiseICs.csv",
                "func/@_task-a_desc-MELODIC_mixing.tsv",
                "func/@_task-a_desc-confounds_timeseries.tsv",
                "func/@_task-a_from-scanner_to-T1w_mode-image_xfm.txt",
                "func/@_task-a_space-MNI_desc-preproc_bold.nii.gz",
                "meg/@_acq-crosstalk_meg.fif",
                "@_scans.tsv");
        Files.writeString(place("desc-aseg_lookup.tsv"), "1\t2\n");
        Files.writeString(place("sub-emptyroom/meg/sub-emptyroom_task-noise_meg.fif"), "");
        assertThat(list())
                .extracting(Subject::name)
                .containsExactly(
                        "sub-01_task-a_space-MNI_desc-preproc_bold.nii.gz",
                        "sub-02_task-a_space-MNI_desc-preproc_bold.nii.gz");
    }

    @ParameterizedTest
    @CsvSource({
        "func/@_task-a_bold.nii, func/@_task-b_bold.nii, task, a",
        "func/@_task-a_space-MNI_bold.nii, func/@_task-a_space-T1w_bold.nii, space, MNI",
        "func/@_task-a_bold.nii, func/@_task-a_space-T1w_bold.nii, space, none",
        "ses-1/func/@_ses-1_task-a_bold.nii, ses-2/func/@_ses-2_task-a_bold.nii, session, 1",
        "func/@_task-a_run-1_echo-1_bold.nii, func/@_task-a_run-1_echo-2_bold.nii, entities, echo-1",
        "func/@_task-a_acq-x_run-1_bold.nii, func/@_task-a_acq-y_run-1_bold.nii, entities, acq-x",
        "eeg/@_task-a_eeg.edf, func/@_task-a_bold.nii, entities, suffix-eeg"
    })
    void oneSubjectIsNeverTwoViews(String first, String second, String option, String value) throws IOException {
        tree(first, second);
        assertThatThrownBy(this::list)
                .extracting(refusal -> Option.asFlags(refusal.getMessage()))
                .asString()
                .contains("sub-01", "--" + option + " " + value);
        assertThat(list(option, value))
                .hasSize(2)
                .first()
                .extracting(Subject::paths)
                .isEqualTo(List.of(folder.resolve("sub-01/" + first.replace("@", "sub-01"))));
    }

    @Test
    void sessionsAndTasksBecomeRunsIfSeveralAreAskedFor() throws IOException {
        tree(
                "ses-2/func/@_ses-2_task-a_dir-AP_run-1_bold.nii",
                "ses-1/func/@_ses-1_task-a_dir-PA_run-2_bold.nii",
                "ses-1/func/@_ses-1_task-a_dir-AP_run-1_bold.nii",
                "ses-1/func/@_ses-1_task-rest_bold.nii");
        List<Subject> subjects = list("task", "a", "session", "ses-1,02", "subjects", "2");
        assertThat(subjects).extracting(Subject::name).containsExactly("sub-02_task-a_bold.nii");
        assertThat(subjects.get(0).runs()).containsExactly("1_1", "1_2", "2_1");
        assertThatThrownBy(() -> list("task", "film")).hasMessageContainingAll("film", "a, rest");
        assertThatThrownBy(() -> list("task", "a", "subjects", "01,03")).hasMessageContainingAll("03", "01, 02");
    }

    @Test
    void subjectsWhoDidOtherTasksAreRefusedOrNamed() throws IOException {
        Npy.write(place("sub-1_task-a_bold.npy"), noise(1, 2, 9));
        Npy.write(place("sub-2_task-b_bold.npy"), noise(2, 2, 9));
        assertThatThrownBy(this::list).hasMessageContaining("different tasks (a, b)");
        assertThat(open(DEFAULTS.option("task", "a"), folder).warnings().toString())
                .contains("sub-2", "left out");
    }

    @Test
    void sideFilesAreInheritedAndConfoundsFollowAWindow() throws IOException {
        Path run = place("sub-1/func/sub-1_task-a_bold.npy");
        Npy.write(run, noise(1, 2, 5));
        Files.writeString(place("task-a_bold.json"), "{\"RepetitionTime\": 2}");
        Files.writeString(place("sub-1/func/sub-1_task-a_desc-confounds_timeseries.tsv"), "x\n0\n1\n2\n3\n4\n");
        ViewInfo info =
                open(DEFAULTS.option("window", "2,8"), run).sources().get(0).info();
        assertThat(info.timeline().samplingRate()).isEqualTo(0.5);
        assertThat(info.confounds().column("x")).containsExactly(1, 2, 3);

        Path eeg = Samples.edf(place("sub-1/eeg/sub-1_task-b_run-1_eeg.edf"), List.of("Fz", "Cz"), 2, 2);
        Files.writeString(place("task-b_channels.tsv"), "name\tstatus\nFz\tbad\nCz\tgood\n");
        assertThat(open(eeg).sources().get(0).info().channelNames()).containsExactly("Cz");
    }

    @ParameterizedTest
    @CsvSource({
        "sub-1_hemi-L_bold, sub-1_hemi-R_bold, sub-1_bold.func.gii",
        "ann.L, ann.R, ann.func.gii",
        "lh.ann, rh.ann, ann.func.gii",
        "L_ann_left, L_ann_right, L_ann.func.gii"
    })
    void hemispheresAreOneView(String left, String right, String name) {
        Path second = MapFile.write(
                folder.resolve(right), new Space.Surface(2, "CortexRight"), new double[][] {{7, 8, 9}, {0, 0, 1}});
        Path first =
                MapFile.write(folder.resolve(left), new Space.Surface(1, "CortexLeft"), new double[][] {{1, 2, 3}});
        Study study = open(second, first);
        assertThat(names(study)).containsExactly(name);
        assertThat(values(study)).isDeepEqualTo(new double[][] {{1, 2, 3}, {7, 8, 9}, {0, 0, 1}});

        MapFile.write(folder.resolve(left), new Space.Surface(1, "CortexRight"), new double[][] {{1, 2, 3}});
        assertThatThrownBy(() -> open(folder)).hasMessageContaining("Correct their names");
    }

    private Path volume(String name, double origin, double[]... voxels) throws IOException {
        return MapFile.write(place(name), Samples.grid(origin, 4, 1, 1), voxels);
    }

    private Path labels(String name, double... labels) throws IOException {
        return volume(
                name,
                0,
                Arrays.stream(labels).mapToObj(label -> new double[] {label}).toArray(double[][]::new));
    }

    @Test
    void theAutomaticMaskIsWhatAllMasksShare() throws IOException {
        for (String run : List.of("sub-1_run-1", "sub-1_run-2", "sub-2_run-1", "sub-2_run-2")) {
            volume(run + "_space-MNI_desc-preproc_bold", 0, noise(1, 4, 6));
            labels(
                    run + "_space-MNI_desc-brain_mask",
                    run.equals("sub-1_run-2") ? 0 : 1,
                    1,
                    run.equals("sub-2_run-1") ? 0 : 1,
                    1);
            labels(run + "_space-T1w_desc-brain_mask", 1, 0, 0, 0);
        }
        ReadOptions auto = DEFAULTS.option("mask", "auto");
        Subject alone = Study.subjects(List.of(folder), auto).get(0);
        assertThat(((Space.Voxels) Study.open(alone, auto).descriptions().get(0).space()).indices())
                .containsExactly(1, 3);
        Files.delete(folder.resolve("sub-2_run-2_space-MNI_desc-brain_mask.nii.gz"));
        assertThatThrownBy(() -> open(auto, folder)).hasMessageContainingAll("sub-2_run-2", "no brain mask");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "atlas.tsv|name\tindex;Background\t0;Left V1\t7;Insula\t20|Left V1",
                "atlas.txt|# No. Name R G B;7 V1 255 0 0;20 Insula 0 0 9|V1",
                "atlas.csv|ROI Label,ROI Name;20,Insula;7,V1|V1",
                "atlas.tsv|index\tname;6\tV1;19\tInsula|7"
            })
    void anAtlasGivesNamedMeans(String table, String rows, String firstName) throws IOException {
        Path run = volume("ann", 0, new double[][] {{1, 2}, {10, 20}, {3, Double.NaN}, {50, 50}});
        Files.writeString(place(table), rows.replace(';', '\n'));
        ReadOptions options =
                DEFAULTS.option("atlas", labels("atlas", 20, 7, 20, 0).toString());
        Study study = open(options, run);
        assertThat(study.sources().get(0).info().channelNames()).hasSize(2).startsWith(firstName);
        assertThat(values(study)).isDeepEqualTo(new double[][] {{10, 20}, {2, 2}});
        assertThat(values(open(
                        options.with(
                                ReadOptions.MASK, labels("mask", 1, 0, 0, 1).toFile()),
                        run)))
                .isDeepEqualTo(new double[][] {{1, 2}});

        Path moved = volume("bo", 2, noise(1, 4, 2));
        assertThatThrownBy(() -> open(options, moved)).hasMessageContainingAll("bo.nii.gz", "atlas", "affine");
        labels("atlas", 1, 0.5, 2, 0);
        assertThatThrownBy(() -> open(options, run)).hasMessageContaining("nearest-neighbour");
    }
}
