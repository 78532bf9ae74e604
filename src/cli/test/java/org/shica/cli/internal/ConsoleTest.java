package org.shica.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    private final StringWriter err = new StringWriter();
    private long nanoseconds;

    @Test
    void quickOrQuietWorkShowsNoProgress() {
        work(console(true), 0.9);
        work(console(false), 2.9);
        Console quiet = console(true);
        quiet.beQuiet();
        work(quiet, 60);
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void logGetsAPlainLineEveryFewSecondsAfterWhatWasHeld() {
        Console console = console(false);
        console.note("Left out a file.");
        work(console, 10);
        assertThat(err.toString().lines())
                .containsExactly("note: Left out a file.", "[0:03] reading: 30%", "[0:08] reading: 80%");
    }

    @Test
    void terminalGetsABarThatIsErased() {
        Console console = console(true);
        work(console, 10);
        console.progress("optimising", 7, 0);
        console.release();
        assertThat(err.toString())
                .contains("\r0:05 [============            ] reading: 50%")
                .endsWith("\r\033[K")
                .doesNotContain("\n");
    }

    @Test
    void logRecordsBecomeLinesOnceAndWithoutControlCharacters() {
        Console console = console(false);
        ConsoleLoggers.sendTo(console);
        System.Logger logger = System.getLogger("org.shica.test");
        logger.log(System.Logger.Level.WARNING, "Channel {0} is flat.", "\033[2JCz");
        logger.log(System.Logger.Level.DEBUG, "Not for users.");
        console.warn("Channel \033[2JCz is flat.");
        console.release();
        assertThat(err.toString().lines()).containsExactly("warning: Channel  [2JCz is flat.");
    }

    private Console console(boolean terminal) {
        return new Console(new PrintWriter(new StringWriter()), new PrintWriter(err), terminal, () -> nanoseconds);
    }

    private void work(Console console, double seconds) {
        for (int step = 1; step <= 100; step++) {
            nanoseconds += (long) (seconds * 1e7);
            console.progress("reading", step, 100);
        }
    }
}
