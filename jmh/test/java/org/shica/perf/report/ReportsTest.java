package org.shica.perf.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.suite.DefaultCost;
import org.shica.perf.workload.Shape;

class ReportsTest {
    @TempDir
    Path folder;

    @Test
    void aSuiteReplacesOnlyItsOwnFigures() throws IOException {
        Reports reports = new Reports(folder);
        reports.store(start(0.6));
        reports.store(memory(4.5e9));
        assertThat(Files.readString(reports.render())).contains("3 met, 0 missed", "Not measured:** default, peer-ml");

        reports.store(memory(16e9));
        assertThat(Files.readString(reports.render()))
                .contains("2 met, 1 missed", "| 600 ms | met |", "| 16 GB | **missed** |", "Zen 3")
                .doesNotContain("4.5 GB");
    }

    @Test
    void theDefaultHasASlopeForEachAxisAndAPicture() throws IOException {
        Reports reports = new Reports(folder);
        reports.store(run(
                "default",
                DefaultCost.AXES.stream()
                        .flatMap(axis -> axis.shapes().stream())
                        .distinct()
                        .flatMap(shape -> Stream.of(
                                Measurement.once("fitDefault", shape, 1, "s", 1e-9 * shape.bytes() * shape.channels()),
                                Measurement.once("transform", shape, 1, "s", 1e-9 * shape.bytes())))
                        .toArray(Measurement[]::new)));
        assertThat(Files.readString(reports.render()))
                .contains(
                        "4 met, 0 missed",
                        "in k of the default fit |  | 2 |",
                        "in m of `transform` | ≤ 1.1 | 1 |",
                        "(default.png)");
        assertThat(folder.resolve("default.png")).isNotEmptyFile();
    }

    private static Run memory(double bytes) {
        return run("memory", Measurement.once("peakMemory", new Shape(10, 10, 5_000_000), 2, "bytes", bytes));
    }

    private static Run start(double seconds) {
        Shape alice = new Shape(27, 6, 362);
        return run(
                "start",
                Measurement.once("coldFit", alice, 2, "s", seconds),
                Measurement.once("coldDoctor", alice, 2, "s", 0.4));
    }

    private static Run run(String suite, Measurement... measurements) {
        return new Run(
                suite,
                "quick",
                "2026-01-01",
                1,
                new Machine("Zen 3", 2, 16, "Linux amd64", 17, "OpenBLAS", 256),
                List.of(measurements));
    }
}
