package org.shica.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.shica.Backend;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.ConsoleLoggers;
import org.shica.internal.arithmetic.kernel.Deferral;
import picocli.CommandLine;

/** The entry point of the shica command. */
public final class Main {
    private Main() {}

    /** Runs one command, and exits with its status. */
    public static void main(String[] arguments) {
        Interruption.watch();
        loadBlasInBackground(arguments);
        VectorModule.load();
        if (arguments.length > 0 && !arguments[0].equals("bench")) {
            Deferral.begin();
        }
        // From Java 18 on the default charset is UTF-8 even where the terminal's is not.
        Charset charset = Charset.forName(System.getProperty("native.encoding", "UTF-8"));
        PrintWriter out = new PrintWriter(System.out, true, charset);
        PrintWriter err = new PrintWriter(System.err, true, charset);
        String warmUp = System.getProperty(WarmUp.PROPERTY);
        int status = warmUp != null
                ? WarmUp.run(Path.of(warmUp))
                : run(arguments, out, err, Boolean.getBoolean("shica.terminal"));
        Interruption.finished();
        System.exit(status);
    }

    static int run(String[] arguments, PrintWriter out, PrintWriter err, boolean terminal) {
        Console console = new Console(out, err, terminal);
        ConsoleLoggers.sendTo(console);
        CommandLine parser = Commands.parser(arguments.length > 0 ? arguments[0] : "");
        return Commands.run(parser.setOut(out).setErr(err), console, arguments);
    }

    /** Loading OpenBLAS is the longest step of the start-up, and needs nothing from the others. */
    private static void loadBlasInBackground(String[] arguments) {
        // With one argument or none there is nothing to overlap with.
        if (arguments.length > 1) {
            Thread loader = new Thread(Backend::blas, "shica-blas-loader");
            // A command that needs the BLAS meets the same failure, and reports it.
            loader.setUncaughtExceptionHandler((thread, failure) -> {});
            loader.setDaemon(true);
            loader.start();
        }
    }
}
