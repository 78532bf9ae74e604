package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What only a process of its own shows: signals, limits on files, the current folder, and all that the JVM prints. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(180)
class InterruptionTest extends StudyFixture {
    private Process process;

    @AfterEach
    void endProcess() {
        process.destroyForcibly();
    }

    @Test
    void signalLeavesEarlierResultsWhole() throws Exception {
        fit(saved(), "--components", COMPONENTS).succeeded();
        Map<Path, Integer> earlier = snapshot(out());

        start("", "fit", saved(), "--out", out(), "--overwrite", "--no-checkpoint", "--restarts", 100_000);
        await(() -> !log().isEmpty());
        process.destroy();

        assertThat(process.waitFor()).isIn(130, 143);
        assertThat(log()).startsWith("[0:0").contains("Interrupted").doesNotContain("Exception");
        assertThat(snapshot(out())).isEqualTo(earlier);
    }

    @Test
    void fullDiskLeavesEarlierResultsWhole() throws Exception {
        fit(saved(), "--components", COMPONENTS).succeeded();
        Map<Path, Integer> earlier = snapshot(out());

        // 64 blocks hold the sources and the model, but not the report.
        start("ulimit -f 64", "fit", saved(), "--out", out(), "--overwrite", "--components", 2);

        new Cli.Result(process.waitFor(), "", log()).refused("report.html");
        assertThat(snapshot(out())).isEqualTo(earlier);
    }

    @Test
    void killedFitResumesToTheSameAnswerButNotWithOtherSettings() throws Exception {
        Path study = folder.resolve("long");
        Cli.run("simulate", "--out", study, "--samples", 20_000, "--views", 10, "--components", 6)
                .succeeded();
        Path results = study.resolve(FitCommand.RESULTS);
        Path checkpoint = results.resolve(FitCommand.CHECKPOINT);
        // Without the optimising compiler the fit lasts long enough to be killed, and agrees to rounding.
        start(
                "cd '" + study + "'; export JAVA_TOOL_OPTIONS='-XX:TieredStopAtLevel=1 -Dshica.checkpoint.millis=100'",
                "fit",
                ".",
                "--threads=1",
                "--restarts=4");
        await(() -> Files.exists(checkpoint));
        process.destroyForcibly().waitFor();

        Cli.run("fit", study, "--out", results, "--restarts=5").refused(FitCommand.CHECKPOINT, "other settings");
        assertThat(runIn(study, "fit", ".", "--restarts=4").succeeded().err()).containsIgnoringCase("resum");
        assertThat(results.toFile().list())
                .containsExactlyInAnyOrder("sources.npy", "model.npz", "fit.json", "report.html");

        Path whole = folder.resolve("whole");
        Cli.run("fit", study, "--out", whole, "--restarts=4", "--no-report").succeeded();
        assertThat(largestDifference(matrix(results, "sources.npy"), matrix(whole, "sources.npy")))
                .isLessThan(1e-3);
    }

    @Test
    void fitWithoutOptionsNeitherReplacesNorReadsItsResults() throws Exception {
        Path study = saved();
        Path results = study.resolve(FitCommand.RESULTS);
        assertThat(runIn(study, "fit", ".").succeeded().err()).endsWith("The results are in shica-results.\n");
        Map<Path, Integer> earlier = snapshot(results);

        runIn(study, "fit", ".").refused("shica-results already holds results", "--overwrite");
        assertThat(snapshot(results)).isEqualTo(earlier);

        fit(study).succeeded();
        assertThat(summary().integer("views")).isEqualTo(VIEWS);
        fit(results, view(0), view(1), view(2), "--overwrite").succeeded();
        assertThat(summary().integer("views")).isEqualTo(3);
    }

    private Cli.Result runIn(Path current, Object... arguments) throws IOException, InterruptedException {
        start("cd '" + current + "'", arguments);
        return new Cli.Result(process.waitFor(), "", log());
    }

    private void start(String preamble, Object... arguments) throws IOException {
        process = Cli.start(preamble, folder.resolve("log"), arguments);
    }

    private void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            assertThat(process.isAlive())
                    .as("The process ended early: %s", log())
                    .isTrue();
            Thread.sleep(20);
        }
    }

    private String log() {
        try {
            return Files.readString(folder.resolve("log"));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
