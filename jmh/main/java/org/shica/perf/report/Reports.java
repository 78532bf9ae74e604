package org.shica.perf.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.shica.perf.result.JsonFiles;
import org.shica.perf.result.Run;
import org.shica.perf.suite.DefaultCost;
import org.shica.perf.suite.OutOfCore;
import org.shica.perf.suite.Suite;
import org.shica.perf.suite.Sweep;

/** A folder with one file of data for each suite, so that running a suite again replaces only its own figures. */
public record Reports(Path folder) {
    public void store(Run run) throws IOException {
        JsonFiles.write(dataFile(run.suite()), run);
    }

    /** Writes the page and the plots from all stored runs, and returns the page's file. */
    public Path render() throws IOException {
        Files.createDirectories(folder);
        Map<Suite, Run> runs = new LinkedHashMap<>();
        for (Suite suite : Suite.all()) {
            if (Files.exists(dataFile(suite.name()))) {
                Run run = JsonFiles.read(dataFile(suite.name()), Run.class);
                runs.put(suite, run);
                if (suite instanceof Sweep sweep) {
                    CostPlot.write(sweep, run, folder.resolve(CostPlot.fileName(sweep)));
                } else if (suite instanceof DefaultCost) {
                    CostPlot.writeDefault(run, folder.resolve(CostPlot.DEFAULT));
                } else if (suite instanceof OutOfCore) {
                    CostPlot.writeOutOfCore(run, folder.resolve(CostPlot.OUT_OF_CORE));
                }
            }
        }
        return Files.writeString(folder.resolve("README.md"), Page.of(runs));
    }

    private Path dataFile(String suite) {
        return folder.resolve("data").resolve(suite + ".json");
    }
}
