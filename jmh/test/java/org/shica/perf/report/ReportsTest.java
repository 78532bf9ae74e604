package org.shica.perf.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;

class ReportsTest {
    @TempDir
    Path folder;

    @Test
    void aSuiteReplacesOnlyItsOwnFigures() throws IOException {
        Reports reports = new Reports(folder);
        reports.store(start(0.6));
        reports.store(memory(9.5e9));
        assertThat(Files.readString(reports.render())).contains("3 met, 0 missed", "Not measured:** peer-ml");

        reports.store(memory(16e9));
        assertThat(Files.readString(reports.render()))
                .contains("2 met, 1 missed", "| 600 ms | met |", "| 16 GB | **missed** |", "Zen 3")
                .doesNotContain("9.5 GB");
    }

    private static Run memory(double bytes) {
        return run("memory", Measurement.once("peakMemory", new Shape(10, 10, 10_000_000), 2, "bytes", bytes));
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
