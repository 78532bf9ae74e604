package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.shica.BackendException;
import org.shica.ResourceException;
import org.shica.cli.internal.Console;

class ExitStatusTest {
    @Test
    void shortageAndBackEndAreOneLine() {
        report(new ResourceException("The disk is full.", null)).refused("The disk is full.");
        report(new OutOfMemoryError("Java heap space")).refused("SHICA_OPTS=-Xmx");
        assertThat(report(new BackendException("The cache is noexec.", new UnsatisfiedLinkError())))
                .satisfies(result -> assertThat(result.status()).isEqualTo(1))
                .satisfies(result -> assertThat(result.err()).hasLineCount(1).contains("noexec"));
    }

    @Test
    void faultOfTheProgramHasItsTrace() {
        Cli.Result result = report(new IllegalStateException("broken"));
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("fault of shica", "broken", "at org.shica.cli.ExitStatusTest");
    }

    @Test
    void sizesArePowersOf1024() {
        ByteSize size = new ByteSize();
        assertThat(size.convert("512m")).isEqualTo(512L << 20);
        assertThat(size.convert("1.5GiB")).isEqualTo(3L << 29);
        assertThat(size.convert("8 GB")).isEqualTo(8L << 30);
        assertThat(size.convert("20000000")).isEqualTo(20_000_000L);
    }

    private static Cli.Result report(Throwable failure) {
        StringWriter text = new StringWriter();
        PrintWriter writer = new PrintWriter(text);
        return new Cli.Result(ExitStatus.report(failure, new Console(writer, writer, false)), "", text.toString());
    }
}
