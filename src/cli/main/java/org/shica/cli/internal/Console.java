package org.shica.cli.internal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.shica.Finding;
import org.shica.Option;
import org.shica.ProgressListener;

/**
 * One command's standard output (results) and standard error (messages and progress).
 *
 * <p>Notes and warnings are held back until the command succeeds or has run long enough to show progress, so that a
 * refused input gives one message alone.
 */
public final class Console implements ProgressListener {
    private final PrintWriter out;
    private final PrintWriter err;
    private final ProgressDisplay display;
    private final Set<String> said = new HashSet<>();
    private final Map<String, Finding> warnings = new LinkedHashMap<>();
    private final List<String> held = new ArrayList<>();
    private boolean quiet;
    private boolean flags = true;

    /** Creates a console that draws a progress bar on a terminal, and else writes plain lines. */
    public Console(PrintWriter out, PrintWriter err, boolean terminal) {
        this(out, err, terminal, System::nanoTime);
    }

    Console(PrintWriter out, PrintWriter err, boolean terminal, LongSupplier nanoseconds) {
        this.out = out;
        this.err = err;
        this.display = new ProgressDisplay(err, terminal, nanoseconds);
    }

    /** Returns standard output. */
    public PrintWriter out() {
        return out;
    }

    /** Silences notes, summaries and progress. Warnings and errors remain. */
    public synchronized void beQuiet() {
        quiet = true;
    }

    /** Leaves the mentions of options as they are, for a caller that has its own spelling of them. */
    public synchronized void keepMentions() {
        flags = false;
    }

    /** Prints a line that is the command's result, even when quiet. Numbers are formatted alike in every locale. */
    @SuppressWarnings("AnnotateFormatMethod")
    public synchronized void result(String format, Object... values) {
        release();
        out.println(String.format(Locale.ROOT, format, values));
        out.flush();
    }

    /** Prints a line about results that went to files, unless quiet. */
    public synchronized void summary(String format, Object... values) {
        if (!quiet) {
            result(format, values);
        }
    }

    /** Tells of a choice that was made for the user, unless quiet. */
    public synchronized void note(String message) {
        if (!quiet) {
            hold("note: ", message);
        }
    }

    /** Warns, once for each distinct message. */
    public void warn(String message) {
        tell(Finding.of(Finding.Code.INPUT, message));
    }

    /** Returns the warnings so far, as they were given. */
    public synchronized List<Finding> warnings() {
        return List.copyOf(warnings.values());
    }

    /** Tells of a finding, as a note or as a warning. */
    public synchronized void tell(Finding finding) {
        switch (finding.severity()) {
            case NOTE -> note(finding.text());
            case WARNING -> {
                warnings.putIfAbsent(finding.text(), finding);
                hold("warning: ", finding.text());
            }
        }
    }

    /** Says why the command failed, in place of anything held back. */
    public synchronized void error(String message) {
        held.clear();
        held.add("error: " + worded(message));
        release();
    }

    @Override
    public synchronized void progress(String stage, long done, long total) {
        if (!quiet && display.isDue()) {
            if (!held.isEmpty()) {
                release();
            }
            display.show(printable(stage), done, total);
        }
    }

    /** Takes the progress bar away, and prints the messages held back. */
    public synchronized void release() {
        display.clear();
        held.forEach(err::println);
        held.clear();
        err.flush();
    }

    /** Replaces control characters, which a name inside a file could use to command the terminal. */
    static String printable(String text) {
        StringBuilder safe = new StringBuilder(text);
        for (int i = 0; i < safe.length(); i++) {
            if (Character.isISOControl(safe.charAt(i)) && safe.charAt(i) != '\n') {
                safe.setCharAt(i, ' ');
            }
        }
        return safe.toString();
    }

    private void hold(String label, String message) {
        if (said.add(message)) {
            held.add(label + worded(message));
        }
    }

    private String worded(String message) {
        return printable(flags ? Option.asFlags(message) : message);
    }
}
