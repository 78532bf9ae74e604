package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs the command line, in this JVM or in one of its own. */
final class Cli {
    private Cli() {}

    record Result(int status, String out, String err) {
        /** Leaves out the lines of progress, which a busy machine adds. */
        Result {
            err = err.replaceAll("(?m)^\\[\\d+:\\d\\d] .*\\R", "");
        }

        Result succeeded() {
            assertThat(status).as(err).isZero();
            return this;
        }

        /** Asserts status 2, and one line with these words. */
        void refused(String... words) {
            assertThat(status).as(err).isEqualTo(2);
            assertThat(err)
                    .hasLineCount(1)
                    .startsWith("error: ")
                    .contains(words)
                    .doesNotContain("Exception");
            assertThat(out).isEmpty();
        }
    }

    static Result run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(words(arguments), new PrintWriter(out), new PrintWriter(err), false);
        return new Result(status, out.toString(), err.toString());
    }

    /** Starts a JVM from a shell, after a shell command such as a ulimit. Its messages go to {@code log}. */
    static Process start(String preamble, Path log, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "sh",
                "-c",
                preamble + "\nexec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED",
                "-XX:-UsePerfData",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(words(arguments)));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    private static String[] words(Object... arguments) {
        return Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    }
}
