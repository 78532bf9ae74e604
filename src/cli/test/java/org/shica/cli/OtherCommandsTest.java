package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.shica.formats.ModelFile;
import org.shica.formats.npy.Npz;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.testing.Prerequisites;

class OtherCommandsTest extends StudyFixture {
    @Test
    void simulatedFolderCanBeFittedAndComparedWithItsTruth() {
        Path study = folder.resolve("simulated");
        Cli.run("simulate", "--out", study, "--samples", 20_000, "--channels", 300, "--seed", 3, "--float32")
                .succeeded();
        fit(study, "--no-report").succeeded();

        double[][] mixing =
                Npz.read(study.resolve("truth/parameters.npz")).get("mixing_4").matrix();
        assertThat(Amari.distance(ModelFile.load(out()).unmixing(4), mixing)).isLessThan(0.02);
        Simulation expected = Simulation.mixed(5, 4, 20_000, 3).sensors(300, 0);
        assertThat(largestDifference(matrix(study, "truth/sources.npy"), expected.sources()))
                .isZero();
        assertThat(study.resolve("view-0.npy").toFile().length()).isBetween(24_000_000L, 24_001_000L);
    }

    @Test
    void smallerSimulationLeavesNoViewOfTheEarlierOne() {
        Cli.run("simulate", "--out", out(), "--views", 11).succeeded();
        Cli.run("simulate", "--out", out(), "--views", 2).refused("--overwrite");
        Cli.run("simulate", "--out", out(), "--views", 2, "--overwrite").succeeded();
        assertThat(out().toFile().list()).containsExactlyInAnyOrder("view-0.npy", "view-1.npy", "truth");
    }

    @Test
    void simulationThatIsImpossibleOrLargerThanTheDiskIsRefused() {
        assertRefused(Cli.run("simulate", "--out", out(), "--channels", 2), "--channels");
        assertRefused(Cli.run("simulate", "--out", out(), "--samples", 1L << 50), "free");
    }

    @Test
    void demoRecoversItsSources() {
        String shown = Cli.run("demo", "--out", out()).succeeded().out();
        assertThat(shown.lines().filter(line -> line.matches("\\d .* 0\\.9\\d\\d #+")))
                .hasSize(4);
        assertThat(summary().number("amari_distance")).isLessThan(0.02);
        assertThat(out().resolve("report.html")).isNotEmptyFile();
    }

    @Test
    void warmUpRunsEachOfItsCommands() {
        assertThat(WarmUp.run(folder)).isZero();
    }

    @Test
    void doctorNamesTheBackEnd() {
        assertThat(Cli.run("doctor").succeeded().out())
                .contains("OpenBLAS", "GFLOP/s", Runtime.version().toString(), "Every fast path is on")
                .containsPattern("vectors +[1-9]\\d+ bits");
    }

    @Test
    void inspectShowsWhatAFitWouldRefuse() {
        Arrays.fill(views[1][2], 1);
        views[2][0][5] = Double.NaN;
        views[3] = new double[CHANNELS][SAMPLES - 1];
        assertThat(Cli.run("inspect", saved()).succeeded().out())
                .containsPattern("sub-1.npy +6 +600 +5 .*channels-by-samples")
                .containsPattern("flat +channel 2\\R")
                .contains("--allow-missing", "no signal", "differs");
    }

    @Test
    void noSensorTypeIsDrowned() {
        String shown = Cli.run("inspect", Prerequisites.sharedData("formats/public/test-ave.fif.gz"))
                .succeeded()
                .out();
        Matcher row = Pattern.compile(" Hz +(\\d+) .* (\\d+) eeg, (\\d+) grad, \\d+ mag")
                .matcher(shown);
        assertThat(row.find()).as(shown).isTrue();
        assertThat(Integer.parseInt(row.group(1))).isGreaterThan(Integer.parseInt(row.group(2)));
    }

    @Test
    void helpVersionAndCompletion() {
        assertThat(Cli.run().succeeded().out()).contains("fit", "add-view", "doctor");
        assertThat(Cli.run("--version").succeeded().out()).startsWith("shica ");
        assertThat(Cli.run("predict", "--help").succeeded().out()).contains("MODEL", "--target");
        assertThat(Completion.script()).contains("add-view", "--skip-bad-views", "\"lbfgs\" \"em\"");
    }

    @Test
    void manualNamesEveryCommandAndOption() throws Exception {
        StringBuilder manual = new StringBuilder();
        for (String page : List.of("command-line.md", "evaluation.md", "statistics.md", "scaling.md")) {
            manual.append(Files.readString(Prerequisites.root().resolve("docs").resolve(page)));
        }
        Commands.parser("").getSubcommands().forEach((name, command) -> {
            assertThat(manual).contains("shica " + name);
            command.getCommandSpec()
                    .options()
                    .forEach(option -> assertThat(manual).contains(option.longestName()));
        });
    }
}
