package org.shica.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.cli.internal.Console;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The threads, memory and disk that a command may use. */
final class ResourceOptions {
    private static final String THREADS = "--threads";

    @Option(names = THREADS, paramLabel = "N", description = "Default: every processor that may be used.")
    private @Nullable Integer threads;

    @Option(
            names = "--max-memory",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "Memory for samples, such as 512m or 8g. The rest goes to a scratch file.")
    private @Nullable Long maxMemory;

    @Option(names = "--scratch", paramLabel = "DIR", description = "The folder for scratch files. Default: --out.")
    private @Nullable Path scratch;

    /** Returns resources that show progress and heed Ctrl-C, with scratch files on the disk of the results. */
    Resources resources(Console console, OutputOptions output) {
        // The system's temporary folder is often held in memory.
        return scratch == null ? resources(console).scratch(output.folder()) : resources(console);
    }

    /** Returns resources that show progress and heed Ctrl-C. */
    Resources resources(Console console) {
        return resources(console, threads, maxMemory, scratch);
    }

    /** Returns the threads of any command, whether or not it has these options. */
    static int threads(CommandSpec command) {
        OptionSpec option = command.findOption(THREADS);
        Integer given = option == null ? null : option.getValue();
        return (given == null ? Resources.defaults() : Resources.defaults().threads(given)).threads();
    }

    static Resources resources(
            Console console, @Nullable Integer threads, @Nullable Long maxMemory, @Nullable Path scratch) {
        Resources resources = Resources.defaults().listener(console).cancelWhen(Interruption::requested);
        if (threads != null) {
            resources = resources.threads(threads);
        }
        if (maxMemory != null) {
            resources = resources.maxMemory(maxMemory);
        }
        if (scratch != null) {
            if (!Files.isDirectory(scratch) || !Files.isWritable(scratch)) {
                throw new InvalidInputException(scratch + " is not a writable folder. Give option 'scratch' one.");
            }
            resources = resources.scratch(scratch);
        }
        return resources;
    }
}
