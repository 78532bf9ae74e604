package org.shica.spark.internal.submit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens before Spark starts. The script ci runs the whole application. */
class MainTest {
    @Test
    void optionsReachTheEngineAndTheReaders() {
        Arguments arguments = Arguments.parse(
                "a.npy", "--out", "o", "--method", "j", "--skip-bad-views", "--pick", "eeg,Cz", "b.npy", "--mask", "m");

        assertThat(arguments.inputs())
                .containsExactly(
                        Path.of("a.npy").toAbsolutePath(), Path.of("b.npy").toAbsolutePath());
        assertThat(arguments.settings().asMap()).containsEntry("method", "j").containsEntry("skip-bad-views", "true");
        assertThat(arguments.readOptions().picks()).isEqualTo(List.of("eeg", "Cz"));
        assertThat(arguments.readOptions().mask()).contains(Path.of("m").toAbsolutePath());
    }

    @ParameterizedTest
    @CsvSource({
        "absent.npy, absent.npy",
        "--threads=2, Unknown option",
        "--components=auto, needs all the samples on one machine",
        "--sources-as=xls, Give csv or mat",
        "hdfs://localhost/study, is a URL"
    })
    void wrongInputEndsWithOneMessageAndStatusTwo(String word, String cause, @TempDir Path folder) {
        ByteArrayOutputStream messages = new ByteArrayOutputStream();

        int status = Main.run(new PrintStream(messages, true, UTF_8), word, "--out", folder + "/out");

        assertThat(status).isEqualTo(2);
        assertThat(messages.toString(UTF_8))
                .startsWith("error: ")
                .contains(cause)
                .hasLineCount(1);
        assertThat(folder.resolve("out/model.npz")).doesNotExist();
    }
}
