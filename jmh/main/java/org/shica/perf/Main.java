package org.shica.perf;

import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Exits with 0, with 1 for a regression, or with 2 if the measurement itself failed. */
@Command(
        name = "jmh",
        subcommands = {RunCommand.class, CheckCommand.class})
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main())
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof IOException) {
                        command.getErr().println(failure.getMessage());
                    } else {
                        failure.printStackTrace(command.getErr());
                    }
                    return 2;
                })
                .execute(arguments));
    }
}
