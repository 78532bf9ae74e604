package org.shica.cli;

import org.shica.cli.internal.Console;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What every command has. A command reports wrong input by throwing; {@link ExitStatus} words it. */
@Command(sortOptions = false, abbreviateSynopsis = true, descriptionHeading = "%n", parameterListHeading = "%n")
abstract class Subcommand {
    @Option(
            names = {"-q", "--quiet"},
            order = 100,
            description = "Show no progress, notes or summary. Warnings and errors remain.")
    private boolean quiet;

    @Option(
            names = {"-h", "--help"},
            order = 101,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    final int execute(Console console) {
        if (quiet) {
            console.beQuiet();
        }
        return run(console);
    }

    /** Does the work, and returns an {@link ExitStatus}. */
    abstract int run(Console console);
}
