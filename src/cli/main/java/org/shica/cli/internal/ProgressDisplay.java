package org.shica.cli.internal;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.LongSupplier;

/** Draws progress as a bar on a terminal, or as a line every few seconds in a log. Quick work shows nothing. */
final class ProgressDisplay {
    private static final int BAR_WIDTH = 24;
    private static final int LINE_WIDTH = 79;

    /** In seconds: the wait before anything is shown, and between two updates. */
    private record Pace(double delay, double interval) {}

    private static final Pace TERMINAL = new Pace(1, 0.1);
    private static final Pace LOG = new Pace(3, 5);

    private final PrintWriter err;
    private final boolean terminal;
    private final Pace pace;
    private final LongSupplier nanoseconds;
    private final long started;
    private double nextUpdate;
    private boolean drawn;

    ProgressDisplay(PrintWriter err, boolean terminal, LongSupplier nanoseconds) {
        this.err = err;
        this.terminal = terminal;
        this.pace = terminal ? TERMINAL : LOG;
        this.nanoseconds = nanoseconds;
        this.started = nanoseconds.getAsLong();
        this.nextUpdate = pace.delay();
    }

    boolean isDue() {
        return elapsed() >= nextUpdate;
    }

    /** Shows a step; {@code total} is 0 if it is not known. */
    void show(String stage, long done, long total) {
        double seconds = elapsed();
        nextUpdate = seconds + pace.interval();
        String clock = String.format(Locale.ROOT, "%d:%02d", (long) seconds / 60, (long) seconds % 60);
        double share = total > 0 ? Math.min(1, (double) done / total) : 0;
        String step = stage + ": " + (total > 0 ? (int) (100 * share) + "%" : "step " + done);
        if (terminal) {
            String line = clock + " " + (total > 0 ? filledBar(share) : movingBar(seconds)) + " " + step;
            err.print("\r" + line.substring(0, Math.min(line.length(), LINE_WIDTH)) + "\033[K");
            drawn = true;
        } else {
            err.println("[" + clock + "] " + step);
        }
        err.flush();
    }

    void clear() {
        if (drawn) {
            err.print("\r\033[K");
            drawn = false;
        }
    }

    private double elapsed() {
        return (nanoseconds.getAsLong() - started) / 1e9;
    }

    private static String filledBar(double share) {
        return bar(0, (int) (share * BAR_WIDTH));
    }

    private static String movingBar(double seconds) {
        return bar((int) (seconds * 10 % (BAR_WIDTH - 2)), 3);
    }

    private static String bar(int start, int length) {
        return "[" + " ".repeat(start) + "=".repeat(length) + " ".repeat(BAR_WIDTH - start - length) + "]";
    }
}
