package org.shica.cli;

import java.io.PrintWriter;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.ConsoleLoggers;
import picocli.CommandLine;

/** The entry point of the shica command. */
public final class Main {
    private Main() {}

    /** Runs one command, and exits with its status. */
    public static void main(String[] arguments) {
        Interruption.watch();
        VectorModule.load();
        PrintWriter out = new PrintWriter(System.out, true);
        PrintWriter err = new PrintWriter(System.err, true);
        int status = run(arguments, out, err, Boolean.getBoolean("shica.terminal"));
        Interruption.finished();
        System.exit(status);
    }

    static int run(String[] arguments, PrintWriter out, PrintWriter err, boolean terminal) {
        Console console = new Console(out, err, terminal);
        ConsoleLoggers.sendTo(console);
        CommandLine parser = Commands.parser(arguments.length > 0 ? arguments[0] : "");
        parser.setOut(out).setErr(err);
        try {
            int status = execute(parser.parseArgs(arguments), console);
            console.release();
            return status;
        } catch (RuntimeException | Error failure) {
            return ExitStatus.report(failure, console);
        }
    }

    private static int execute(CommandLine.ParseResult parsed, Console console) {
        if (CommandLine.printHelpIfRequested(parsed)) {
            return ExitStatus.DONE;
        }
        if (!parsed.hasSubcommand()) {
            parsed.commandSpec().commandLine().usage(console.out());
            return ExitStatus.DONE;
        }
        return ((Subcommand) parsed.subcommand().commandSpec().userObject()).execute(console);
    }
}
