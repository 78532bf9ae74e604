package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.formats.ModelFile;
import org.shica.formats.npy.Npy;
import org.shica.testing.Prerequisites;

/** The field studies whose trouble is who a view is, where it lies, or that it is not clean. */
class SubjectStudiesTest {
    private static final List<String> IN_MNI = List.of("--space", "MNI152NLin2009cAsym");

    @TempDir
    Path folder;

    private static Path field(String name) {
        return Prerequisites.sharedData("field/" + name);
    }

    /** Runs a command whose results go to a folder of this name. Lists among the arguments are spread out. */
    private Cli.Result run(String out, Object... arguments) {
        List<Object> words = new ArrayList<>();
        for (Object argument : arguments) {
            words.addAll(argument instanceof List<?> several ? several : List.of(argument));
        }
        if (words.get(0).equals("fit")) {
            words.addAll(List.of("--components", 3, "--no-report"));
        }
        words.addAll(List.of("--out", folder.resolve(out)));
        return Cli.run(words.toArray());
    }

    private double[][] sources(String out) {
        return Npy.read(folder.resolve(out).resolve("sources.npy")).matrix();
    }

    /** Returns how well the worst of the true signals is found. */
    private static double recovery(double[][] found, double[][] truth) {
        return Arrays.stream(truth)
                .mapToDouble(signal -> Arrays.stream(found)
                        .mapToDouble(row -> Math.abs(new PearsonsCorrelation().correlation(row, signal)))
                        .max()
                        .orElseThrow())
                .min()
                .orElseThrow();
    }

    @Test
    void aStrongHumIsNotSharedAndPushesNoSourceOut() {
        assertThat(run("hum", "fit", Prerequisites.sharedData("reported/mains-hum"))
                        .status())
                .isZero();
        assertThat(ModelFile.load(folder.resolve("hum")).diagnostics().sharedComponents())
                .isEqualTo(3);
        assertThat(recovery(
                        sources("hum"),
                        Npy.read(Prerequisites.sharedData("reported/truth/mains-hum.npy"))
                                .matrix()))
                .isGreaterThan(0.9);
    }

    @Test
    void subjectsWhoSawTheRunsInAnotherOrderAreNamedWithoutAnyOption() {
        Cli.run("fit", field("run-order"), "--no-report", "--out", folder.resolve("order"));
        assertThat(ModelFile.load(folder.resolve("order")).diagnostics().findings())
                .anyMatch(found -> found.code() == Finding.Code.GROUPS_OF_VIEWS);
    }

    private static double[][] truth(String name) {
        return Npy.read(field("truth/" + name + ".npy")).matrix();
    }

    private static List<Path> sortedAsByAShell(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        }
    }

    @Test
    void subjectsAreMatchedByName() throws IOException {
        run("fit", "fit", field("subject-order/train")).succeeded();
        List<Path> files = sortedAsByAShell(field("subject-order/test"));
        run("shell", "transform", folder.resolve("fit"), files).succeeded();
        run("natural", "transform", folder.resolve("fit"), field("subject-order/test"))
                .succeeded();
        assertThat(sources("shell")).isDeepEqualTo(sources("natural"));
        int samples = sources("shell")[0].length;
        double[][] last = Arrays.stream(truth("subject-order"))
                .map(row -> Arrays.copyOfRange(row, row.length - samples, row.length))
                .toArray(double[][]::new);
        assertThat(recovery(sources("shell"), last)).isGreaterThan(0.9);
        assertThat(run("some", "transform", folder.resolve("fit"), files.subList(0, 3))
                        .succeeded()
                        .err())
                .contains("3 of the model's 12");
    }

    @Test
    void aModelKeepsItsGridAndItsMask() {
        Path ras = field("other-space/ras");
        Path model = folder.resolve("fit");
        run("fit", "fit", ras, "--mask", field("other-space/mask-left.nii.gz")).succeeded();
        run("same", "transform", model, ras).succeeded();
        assertThat(recovery(sources("same"), sources("fit"))).isGreaterThan(1 - 1e-6);
        run("no", "transform", model, ras, "--mask", field("other-space/mask-right.nii.gz"), "--quiet")
                .refused("sub-1_bold", "other voxels");
        run("no", "predict", model, field("other-space/las"), "--target", 0, "--quiet")
                .refused("affines");
        run("no", "add-view", model, field("other-space/las/sub-1_bold.nii.gz"), "--quiet")
                .refused("--mask");

        run("whole", "fit", ras).succeeded();
        run("no", "transform", folder.resolve("whole"), field("other-space/las"), "--quiet")
                .refused("affines");
        run("no", "stats", folder.resolve("whole"), field("other-space/las"), "--quiet")
                .refused("affines");
        run("no", "stats", folder.resolve("whole"), ras, "--subjects", "1,2").refused("2 of the model's 4");
    }

    @Test
    void aModelThatCannotShowARecordingsAlignmentGivesANote() throws IOException {
        List<Path> subjects = sortedAsByAShell(Prerequisites.sharedData("visual-erp")).stream()
                .filter(file -> file.toString().endsWith(".npy"))
                .toList();
        Cli.run(
                        "fit",
                        subjects.get(0),
                        subjects.get(1),
                        subjects.get(2),
                        subjects.get(3),
                        subjects.get(4),
                        "--components",
                        10,
                        "--no-report",
                        "--out",
                        folder)
                .succeeded();
        assertThat(run("more", "add-view", folder, subjects.get(7)).succeeded().err())
                .contains("note: The model has no shared component")
                .doesNotContain("warning");
    }

    @Test
    void confoundsDoNotCleanResampledFramesEvenOfTheSameCount() throws IOException {
        Path study = folder.resolve("study");
        Cli.run("simulate", "--views", 3, "--samples", 200, "--out", study).succeeded();
        for (int view = 0; view < 3; view++) {
            Files.writeString(study.resolve("view-" + view + "_confounds.tsv"), "pulse\n" + "1\n0\n".repeat(100));
        }
        run("no", "fit", study, "--tr", 2, "--window", "0,200", "--resample", 1, "--confounds", "pulse")
                .refused("--resample");
    }

    @Test
    void evaluateTellsOfCleaningInANote() {
        Path study = folder.resolve("study");
        Cli.run("simulate", "--out", study).succeeded();
        assertThat(run("scores", "evaluate", study, "--method", "j", "--detrend", 1, "--no-report")
                        .succeeded()
                        .err())
                .contains("note: Each run was cleaned");
    }

    @Test
    void noGroupMapMixesSpaces() {
        List<Path> mixed = Stream.of("ras/sub-1", "ras/sub-2", "las/sub-3", "las/sub-4")
                .map(name -> field("other-space/" + name + "_bold.nii.gz"))
                .toList();
        run("fit", "fit", mixed, "--maps").succeeded();
        assertThat(folder.resolve("fit/maps").toFile().list())
                .contains("3_sub-4.nii.gz")
                .noneMatch(name -> name.startsWith("group"));
    }

    @Test
    void noGroupMapAveragesSubjectsOwnSpaces() {
        run("fit", "fit", field("fmriprep"), "--space", "T1w", "--subjects", "01,02,03", "--method", "j", "--maps")
                .succeeded();
        assertThat(folder.resolve("fit/maps").toFile().list())
                .contains("0_sub-01.nii.gz")
                .noneMatch(name -> name.startsWith("group"));
    }

    @Test
    void hemispheresAreOneView() {
        run("fit", "fit", field("hemispheres"), "--maps").succeeded();
        SharedModel model = ModelFile.load(folder.resolve("fit"));
        assertThat(model.views()).isEqualTo(4);
        assertThat(model.channels(3)).isEqualTo(40);
        assertThat(recovery(sources("fit"), truth("hemispheres"))).isGreaterThan(0.9);
        assertThat(folder.resolve("fit/maps").toFile().list())
                .contains("group_hemi-L.func.gii", "group_hemi-R.func.gii");
        run("no", "transform", folder.resolve("fit"), field("hemispheres"), "--entities", "hemi-L", "--quiet")
                .refused("both hemispheres");
    }

    @Test
    void aBaselineTakesCensoredFramesAsTheMean() {
        Cli.Result fit = run(
                "fit", "fit", field("fmriprep"), IN_MNI, "--mask", "auto", "--clean", "auto", "--method", "groupica");
        assertThat(fit.succeeded().err()).contains("set to the mean");
        assertThat(recovery(sources("fit"), truth("fmriprep"))).isGreaterThan(0.7);
    }

    @Test
    void aModelThatWasNotMaskedOrCleanedTakesNewDataSo() {
        Path tree = field("fmriprep");
        Cli.Result fit = run("fit", "fit", tree, IN_MNI, "--mask", "none", "--clean", "none", "--method", "j");
        assertThat(fit.succeeded().err()).doesNotContain("brain mask", "was cleaned");
        run("again", "transform", folder.resolve("fit"), tree, IN_MNI).succeeded();
        assertThat(sources("again")[0]).containsExactly(sources("fit")[0], within(1e-4));
    }

    @Test
    void aTreeThatLacksMasksAndMotionGetsWhatItCan() throws IOException {
        Path tree = Files.createDirectory(folder.resolve("tree"));
        try (Stream<Path> files = Files.walk(field("fmriprep"))) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString();
                if (name.matches("sub-0[1-4]_.*") && !name.matches("sub-02.*mask.*|sub-03.*run-1.*mask.*")) {
                    Files.write(tree.resolve(name), Files.readAllBytes(file));
                }
            }
        }
        Path table = tree.resolve("sub-04_task-film_run-1_desc-confounds_timeseries.tsv");
        Files.writeString(table, Files.readString(table).replace("trans_x", "other"));
        assertThat(run("fit", "fit", tree, IN_MNI, "--method", "j").succeeded().err())
                .contains("takes those of the other runs", "steady state", "Motion was left in");
        run("no", "fit", tree, IN_MNI, "--mask", "auto").refused("no brain mask");

        Files.write(table, Files.readAllLines(table).subList(0, 20));
        assertThat(run("short", "fit", tree, IN_MNI, "--method", "j")
                        .succeeded()
                        .err())
                .contains("128 s", "does not fit its run");
    }

    @Test
    void anFmriprepTreeIsChosenFromMaskedAndCleaned() {
        Path tree = field("fmriprep");
        Path model = folder.resolve("fit");
        run("no", "fit", tree).refused("--space");
        Cli.Result fit = run("fit", "fit", tree, IN_MNI, "--subjects", "0*");
        assertThat(fit.succeeded().err()).contains("steady state", "128 s", "motion", "--clean none", "--mask none");
        assertThat(recovery(sources("fit"), truth("fmriprep"))).isGreaterThan(0.85);

        run("again", "transform", model, tree, IN_MNI, "--subjects", "0*").succeeded();
        for (int a = 0; a < 3; a++) {
            assertThat(sources("again")[a]).containsExactly(sources("fit")[a], within(1e-4));
        }
        run("no", "transform", model, tree, "--space", "T1w", "--subjects", "0*", "--quiet")
                .refused("space T1w");

        run("larger", "add-view", model, tree, IN_MNI, "--subjects", "10").succeeded();
        run("alone", "transform", folder.resolve("larger"), tree, IN_MNI, "--subjects", "10")
                .succeeded();
        assertThat(recovery(sources("alone"), truth("fmriprep"))).isGreaterThan(0.3);
    }
}
