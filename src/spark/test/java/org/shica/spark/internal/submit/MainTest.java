package org.shica.spark.internal.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens before Spark starts. The script ci runs the whole application. */
class MainTest {
    @Test
    void pathsAreAbsoluteBeforeAnyFileIsOpened(@TempDir Path folder) {
        StringWriter messages = new StringWriter();

        int status = Main.run(new PrintWriter(messages), "a.npy", "--out", folder + "/out", "--method", "j");

        assertThat(status).isEqualTo(2);
        assertThat(messages.toString())
                .contains(Path.of("a.npy").toAbsolutePath().toString());
    }

    @ParameterizedTest
    @CsvSource({
        "absent.npy, absent.npy",
        "--thread=2, Unknown option",
        "--each-region=atlas.nii, --each-region works on one machine",
        "--sources-as=xls, --sources-as",
        "hdfs://localhost/study, is a URL"
    })
    void wrongInputEndsWithOneMessageAndStatusTwo(String word, String cause, @TempDir Path folder) {
        StringWriter messages = new StringWriter();

        int status = Main.run(new PrintWriter(messages), word, "--out", folder + "/out");

        assertThat(status).isEqualTo(2);
        assertThat(messages.toString()).startsWith("error: ").contains(cause).hasLineCount(1);
        assertThat(folder.resolve("out/model.npz")).doesNotExist();
    }
}
