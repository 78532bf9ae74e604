package org.shica.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.shica.CancelledException;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.ShicaException;
import org.shica.cli.internal.Console;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The exit statuses, and the message and status of each kind of failure. */
final class ExitStatus {
    static final int DONE = 0;
    static final int FAULT = 1;
    static final int REGRESSED = 1;
    static final int WRONG_INPUT = 2;
    static final int NOT_CONVERGED = 3;
    static final int INTERRUPTED = 130;

    private ExitStatus() {}

    /** Prints one message for a failure, and returns its status. Only a fault of the program has a stack trace. */
    static int report(Throwable failure, Console console) {
        if (failure instanceof CancelledException || Interruption.requested()) {
            console.error("Interrupted. Earlier results are as they were.");
            return INTERRUPTED;
        }
        if (failure instanceof ParameterException wrong) {
            console.error(usageMessage(wrong));
            return WRONG_INPUT;
        }
        if (failure instanceof OutOfMemoryError) {
            console.error("Java ran out of memory (" + failure.getMessage() + "). Use fewer channels or components,"
                    + " or allow a larger heap, as in SHICA_OPTS=-Xmx32g.");
            return WRONG_INPUT;
        }
        if (failure instanceof UncheckedIOException) {
            console.error("A file could not be read or written (" + failure.getCause() + "). Check the permissions"
                    + " and the free space on the disk.");
            return WRONG_INPUT;
        }
        if (failure instanceof ShicaException) {
            console.error(String.valueOf(failure.getMessage()));
            return failure instanceof InvalidInputException || failure instanceof ResourceException
                    ? WRONG_INPUT
                    : FAULT;
        }
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        console.error("This is a fault of shica, not of your data. Please report it with the output of `shica doctor`"
                + " and these lines:\n" + trace.toString().strip());
        return FAULT;
    }

    private static String usageMessage(ParameterException wrong) {
        String message = String.valueOf(wrong.getMessage()).replaceAll("\\.$", "") + ".";
        if (wrong instanceof UnmatchedArgumentException unmatched) {
            List<String> similar = unmatched.getSuggestions();
            message += similar.isEmpty() ? "" : " Did you mean " + String.join(" or ", similar) + "?";
        }
        return message + " See `" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help`.";
    }
}
