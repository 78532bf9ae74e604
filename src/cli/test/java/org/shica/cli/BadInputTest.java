package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.formats.npy.Npy;
import org.shica.testing.Prerequisites;

/** Each case ends in status 2 and one message, and writes nothing. */
class BadInputTest extends StudyFixture {
    @Test
    void singleView() {
        saved();
        assertRefused(fit(view(0)), "sub-0.npy");
    }

    @Test
    void unequalLengths() {
        Arrays.setAll(views[2], c -> Arrays.copyOf(views[2][c], SAMPLES - 1));
        assertRefused(fit(saved()), "sub-2.npy", "599", "600");
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
    void valueThatIsNotFinite(double value) {
        views[1][4][321] = value;
        assertRefused(fit(saved()), "sub-1.npy", "channel 4", "sample 321");
    }

    @Test
    void moreComponentsThanTheRank() {
        views[3][5] = views[3][4];
        assertRefused(fit(saved(), "--components", CHANNELS), "sub-3.npy", "rank", "--components");
    }

    @Test
    void asManyComponentsAsSamples() {
        for (double[][] view : views) {
            Arrays.setAll(view, c -> Arrays.copyOf(view[c], CHANNELS));
        }
        assertRefused(fit(saved(), "--components", CHANNELS), "samples");
    }

    @Test
    void truncatedFile() throws IOException {
        Path study = saved();
        Files.write(view(2), Arrays.copyOf(Files.readAllBytes(view(2)), 5000));
        assertRefused(fit(study), "sub-2.npy");
    }

    @Test
    void viewWithoutSignal() {
        assertRefused(fit(Prerequisites.sharedData("alice-fmri")), "s33", "--skip-bad-views");
    }

    @Test
    void sameRecordingTwice() {
        views[3] = views[1];
        assertRefused(fit(saved(), "--components", COMPONENTS), "sub-1.npy", "sub-3.npy");
    }

    @Test
    void transposedArray() {
        Path study = saved();
        Npy.write(view(0), new double[SAMPLES][CHANNELS]);
        assertRefused(fit(study), "sub-0.npy", "--layout");
    }

    @Test
    void differentVoxelGridsUnderOneMask() {
        Path files = Prerequisites.sharedData("formats/public");
        Path mask = files.resolve("anatomical.nii");
        assertRefused(
                fit(files.resolve("functional.nii"), files.resolve("example4d.nii.gz"), "--mask", mask),
                "anatomical.nii",
                "grid");
    }

    @Test
    void missingFile() {
        assertRefused(fit(folder.resolve("absent.npy")), "absent.npy");
    }

    @Test
    void noInput() {
        assertRefused(fit(), "No recordings");
    }

    @Test
    void notesGiveWayToTheError() throws IOException {
        views[0][0][0] = Double.NaN;
        Files.writeString(saved().resolve("README.txt"), "A study of four people.");
        assertRefused(fit(folder.resolve("study")), "NaN");
    }

    @ParameterizedTest
    @CsvSource({
        "--method=pca, ml",
        "--solver=newton, lbfgs",
        "--components=0, --components",
        "--components=many, auto",
        "--shrinkage=2, --shrinkage",
        "--threads=0, --threads",
        "--max-memory=lots, 512m",
        "--max-memory=5, 16m",
        "--layout=rows, channels-by-samples",
        "--compnents=3, --components",
        "--sources-as=xls, --sources-as",
        "--scratch=absent, --scratch"
    })
    void wrongOption(String option, String hint) {
        assertRefused(fit(saved(), option), hint);
    }

    @Test
    void unknownCommandAndMissingOut() {
        Cli.run("fitt").refused("fit", "--help");
        Cli.run("evaluate", saved()).refused("--out");
    }

    @Test
    void folderThatCannotBeWritten() {
        Path study = saved();
        Cli.run("fit", study, "--out", view(0).resolve("below-a-file")).refused("below-a-file");
    }

    @Test
    void earlierResultsNeedOverwrite() {
        fit(saved(), "--components", 2, "--sources-as", "csv").succeeded();
        Map<Path, Integer> earlier = snapshot(out());

        fit(saved()).refused("--overwrite");
        fit(saved(), "--overwrite", "--components", 50).refused("--components");
        assertThat(snapshot(out())).isEqualTo(earlier);

        fit(saved(), "--overwrite", "--components", 3, "--no-report").succeeded();
        assertThat(out().toFile().list()).containsExactlyInAnyOrder("sources.npy", "model.npz", "fit.json");
        assertThat(summary().integer("components")).isEqualTo(3);
    }
}
