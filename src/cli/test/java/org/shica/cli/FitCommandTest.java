package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.formats.ModelFile;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyWriter;
import org.shica.testing.Prerequisites;

class FitCommandTest extends StudyFixture {
    @Test
    void aliceRunsOnTheTunedPathAndWarnsOfItsBadView() {
        Cli.Result result =
                fit(Prerequisites.sharedData("alice-fmri"), "--skip-bad-views").succeeded();

        assertThat(result.err()).containsPattern("warning: .*s33");
        assertThat(result.err().lines()).doesNotHaveDuplicates();
        assertThat(out().toFile().list())
                .containsExactlyInAnyOrder("sources.npy", "model.npz", "fit.json", "report.html");
        JsonObject summary = summary();
        assertThat(summary.integer("views")).isEqualTo(27);
        assertThat(summary.bool("converged")).isTrue();
        assertThat(summary.object("backend").string("blas")).contains("OpenBLAS");
        assertThat(summary.object("backend").integer("vector_bits")).isPositive();
        assertThat(summary.object("seconds").map()).containsKeys("read", "covariance", "eigen", "optimise", "total");
        assertThat(matrix(out(), "sources.npy")).hasDimensions(6, 362);
    }

    @Test
    void folderWithASideFileAndPickedChannels() {
        Path erp = Prerequisites.sharedData("visual-erp");
        assertThat(fit(erp, "--method", "j", "--components", 2).succeeded().err())
                .containsPattern("note: .*channels.txt");

        fit(erp, "--method=j", "--overwrite", "--channel-names", erp.resolve("channels.txt"), "--pick", "O1,OZ,O2")
                .succeeded();
        assertThat(ModelFile.load(out()).channelNames(0)).containsExactlyInAnyOrder("O1", "OZ", "O2");
    }

    @Test
    void overwritingRemovesOnlyWhatAFitWrote() throws IOException {
        fit(saved(), "--method=j", "--sources-as=csv,mat").succeeded();
        Files.writeString(out().resolve("sources.csv"), "my own notes");
        fit(saved(), "--method=j", "--overwrite", "--no-report").succeeded();
        assertThat(out().toFile().list())
                .containsExactlyInAnyOrder("sources.npy", "model.npz", "fit.json", "sources.csv");
        assertThat(out().resolve("sources.csv")).hasContent("my own notes");
    }

    @Test
    void impossibleCheckpointsAndRestartsAreRefusedAtOnce() {
        assertRefused(fit(saved(), "--checkpoint", folder.resolve("none/state")), "state", "cannot be written");
        assertRefused(fit(saved(), "--restarts", Integer.MAX_VALUE), "--restarts");
    }

    @Test
    void everyOptionReachesTheEngine() {
        Map<String, String> options = Map.of(
                "solver",
                "em",
                "components",
                "2",
                "reduce",
                "srm",
                "standardize",
                "channel",
                "eigensolver",
                "dsygvd",
                "seed",
                "7",
                "max-iterations",
                "3",
                "tolerance",
                "0.01",
                "shrinkage",
                "0.0",
                "restarts",
                "1");
        Path file = folder.resolve("options");
        writeLines(
                file, options.entrySet().stream().map(option -> "--" + option).toArray(String[]::new));

        fit(saved(), "@" + file, "--threads", 1).succeeded();
        assertThat(ModelFile.load(out()).settings()).containsAllEntriesOf(options);
        assertThat(summary().object("backend").integer("threads")).isEqualTo(1);
    }

    @Test
    void noConvergenceIsAWarningOrWithStrictStatusThree() {
        assertThat(fit(saved(), "--max-iterations", 1).succeeded().err()).containsPattern("warning: .*converge");
        assertThat(fit(saved(), "--max-iterations", 1, "--strict", "--overwrite")
                        .status())
                .isEqualTo(3);
        assertThat(summary().bool("converged")).isFalse();
    }

    @Test
    void quietSaysNothing() {
        Cli.Result result = fit(saved(), "--components", COMPONENTS, "--quiet").succeeded();
        assertThat(result.out() + result.err()).isEmpty();
    }

    @Test
    void writesMapsAndOtherFormatsOnRequest() {
        fit(saved(), "--components", COMPONENTS, "--maps", "--sources-as", "csv,mat")
                .succeeded();
        assertThat(out().resolve("sources.csv")).content().hasLineCount(SAMPLES + 1);
        assertThat(out().resolve("sources.mat")).isNotEmptyFile();
        assertThat(out().resolve("maps").toFile().list((unused, name) -> name.contains("sub-")))
                .hasSize(VIEWS);
    }

    @Test
    void tableGroupsRunsIntoSubjects() {
        saved();
        Path table = folder.resolve("runs.csv");
        writeLines(table, "subject,file", "a," + view(0), "a," + view(1), "b," + view(2), "b," + view(3));
        fit("--runs", table, "--method", "mcca", "--components", 2).succeeded();
        assertThat(summary().integer("views")).isEqualTo(2);
        assertThat(summary().integer("samples")).isEqualTo(2 * SAMPLES);
    }

    @Test
    void aRunThatASubjectLacksIsMissingWhenAllowed() {
        int[] starts = {0, 150, 400, SAMPLES};
        Path lacking = folder.resolve("lacking");
        Path marked = folder.resolve("marked");
        for (Path study : List.of(lacking, marked)) {
            study.toFile().mkdir();
            for (int i = 0; i < VIEWS; i++) {
                for (int run = 0; run < 3; run++) {
                    int from = starts[run];
                    int to = starts[run + 1];
                    double[][] part = Arrays.stream(views[i])
                            .map(channel -> Arrays.copyOfRange(channel, from, to))
                            .toArray(double[][]::new);
                    boolean absent = i == run;
                    if (absent) {
                        Arrays.stream(part).forEach(channel -> Arrays.fill(channel, Double.NaN));
                    }
                    if (!absent || study.equals(marked)) {
                        Npy.write(study.resolve("sub-" + i + "_run-" + (run + 1) + ".npy"), part);
                    }
                }
            }
        }
        assertRefused(fit(lacking), "sub-0.npy has the runs [2, 3]", "--allow-missing");

        fit(marked, "--allow-missing", "--components", COMPONENTS).succeeded();
        double[][] expected = matrix(out(), "sources.npy");
        Cli.Result result = fit(lacking, "--allow-missing", "--components", COMPONENTS, "--overwrite");
        assertThat(result.succeeded().err()).contains("sub-1.npy: lacks the runs [2]");
        assertThat(matrix(out(), "sources.npy")).isDeepEqualTo(expected);

        Cli.run("transform", out(), lacking, "--out", folder.resolve("again")).succeeded();
        assertThat(largestDifference(matrix(folder.resolve("again"), "sources.npy"), expected))
                .isLessThan(1e-12);
    }

    @Test
    void averageReferenceHiddenBySinglePrecisionLowersTheRank() {
        Path study = saved();
        try (NpyWriter file = NpyWriter.createSingle(view(1), CHANNELS, SAMPLES)) {
            double[] sample = new double[CHANNELS];
            for (int t = 0; t < SAMPLES; t++) {
                int now = t;
                double mean = Arrays.stream(views[1])
                                .mapToDouble(channel -> channel[now])
                                .sum()
                        / CHANNELS;
                Arrays.setAll(sample, c -> views[1][c][now] - mean);
                file.write(0, CHANNELS, t, 1, sample);
            }
        }
        fit(study, "--method", "j").succeeded();
        assertThat(summary().integer("components")).isEqualTo(CHANNELS - 1);
    }

    @Test
    void interpolatedChannelLowersTheRank() {
        Arrays.setAll(views[0][2], t -> 0.4 * views[0][1][t] + 0.6 * views[0][3][t]);
        fit(saved(), "--method", "j").succeeded();
        assertThat(summary().integer("components")).isEqualTo(CHANNELS - 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3.5, Double.NaN})
    void flatOrEmptyChannelIsDroppedAndZeroInTheMaps(double value) {
        Arrays.fill(views[2][1], value);
        assertThat(fit(saved(), "--components", COMPONENTS).succeeded().err()).containsPattern("warning: .*sub-2.npy");
        assertThat(ModelFile.load(out()).mixing(2)[1]).containsOnly(0);
    }

    @Test
    void missingSamplesAreFittedWhenAllowed() {
        fit(saved(), "--components", COMPONENTS).succeeded();
        double[][] complete = matrix(out(), "sources.npy");
        Arrays.fill(views[2][1], 100, 110, Double.NaN);

        fit(saved(), "--components", COMPONENTS, "--overwrite").refused("--allow-missing");
        fit(saved(), "--components", COMPONENTS, "--overwrite", "--allow-missing")
                .succeeded();
        assertThat(matrix(out(), "sources.npy")[0][0]).isCloseTo(complete[0][0], within(0.1));
    }

    @Test
    void littleMemoryGivesTheSameSources() {
        Path study = folder.resolve("long");
        Cli.run("simulate", "--out", study, "--samples", 200_000).succeeded();
        fit(study, "--no-report").succeeded();
        double[][] inMemory = matrix(out(), "sources.npy");

        fit(study, "--no-report", "--overwrite", "--max-memory", "16m").succeeded();
        assertThat(largestDifference(matrix(out(), "sources.npy"), inMemory)).isLessThan(1e-3);
        assertThat(ModelFile.load(out()).diagnostics().backend()).containsEntry("storage", "scratch file");
        assertThat(out().toFile().list()).containsExactlyInAnyOrder("sources.npy", "model.npz", "fit.json");
    }

    private static void writeLines(Path file, String... lines) {
        try {
            Files.write(file, Arrays.asList(lines));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
