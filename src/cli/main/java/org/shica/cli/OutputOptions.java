package org.shica.cli;

import java.nio.file.Path;
import org.shica.formats.OutputFolder;
import org.shica.study.output.FitOutputs;
import org.shica.study.output.StatisticsOutputs;
import picocli.CommandLine.Option;

/** Where results go. */
final class OutputOptions {
    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The folder for the results.")
    private Path folder = Path.of("");

    @Option(names = "--overwrite", description = "Replace earlier results in that folder.")
    private boolean overwrite;

    Path folder() {
        return folder;
    }

    boolean overwrite() {
        return overwrite;
    }

    /** Refuses early if results of these names cannot be written. The caller commits and closes the folder. */
    OutputFolder prepare(String... results) {
        return OutputFolder.prepare(folder, overwrite, results);
    }

    /** Does what {@link #prepare} does for the results of a fit, so that --overwrite leaves nothing of an earlier one. */
    OutputFolder prepareForFit() {
        return FitOutputs.prepare(folder, overwrite);
    }

    OutputFolder prepareForStatistics() {
        return StatisticsOutputs.prepare(folder, overwrite);
    }
}
