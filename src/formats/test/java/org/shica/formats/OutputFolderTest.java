package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.InvalidInputException;
import org.shica.ResourceException;

class OutputFolderTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeEarlierResults() throws IOException {
        try (OutputFolder out = OutputFolder.prepare(folder, false, "a", "b", "maps")) {
            for (String name : List.of("a", "b", "maps/old")) {
                out.write(name, file -> Files.writeString(file, "old"));
            }
            assertThat(folder.resolve("a")).doesNotExist();
            out.commit();
        }
        Files.writeString(folder.resolve("mine"), "mine");
        Files.writeString(folder.resolve("maps/mine"), "mine");
    }

    private List<String> entries() throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(path -> path.getFileName().toString()).sorted().toList();
        }
    }

    private void assertUntouched() throws IOException {
        assertThat(entries()).containsExactly("a", "b", "maps", "mine");
        assertThat(List.of("a", "b", "maps/old"))
                .allSatisfy(name -> assertThat(folder.resolve(name)).hasContent("old"));
    }

    @Test
    void resultsAreRefusedEarlyWithoutOverwrite() throws IOException {
        assertThatThrownBy(() -> OutputFolder.prepare(folder, false, "a"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("option 'overwrite'");
        assertThatThrownBy(() -> OutputFolder.prepare(folder.resolve("a"), true))
                .hasMessageContaining("not a folder");
        assertThatThrownBy(() -> OutputFolder.prepare(folder.resolve("a/below"), true))
                .isInstanceOf(ResourceException.class);
        assertUntouched();
    }

    @Test
    void overwritingRemovesOldResultsAndNothingElse() throws IOException {
        try (OutputFolder out = OutputFolder.prepare(folder, true, "a", "b", "maps")) {
            out.write("a", file -> Files.writeString(file, "new"));
            out.write("maps/new", file -> Files.writeString(file, "new"));
            out.commit();
        }
        assertThat(entries()).containsExactly("a", "maps", "mine");
        assertThat(folder.resolve("a")).hasContent("new");
        assertThat(folder.resolve("maps/old")).doesNotExist();
        assertThat(folder.resolve("maps/mine")).exists();
    }

    @Test
    void aFullDiskLeavesEarlierResultsWhole() throws IOException {
        try (OutputFolder out = OutputFolder.prepare(folder, true, "a", "b")) {
            assertThatThrownBy(() -> out.requireSpace(Long.MAX_VALUE)).isInstanceOf(ResourceException.class);
            out.write("a", file -> Files.writeString(file, "new"));
            assertThatThrownBy(() -> out.write("b", file -> {
                        throw new IOException("No space left on device");
                    }))
                    .isInstanceOf(ResourceException.class)
                    .hasMessageContaining("No space left");
        }
        assertUntouched();
    }

    @Test
    void aCommitThatFailsHalfwayIsUndone() throws IOException {
        try (OutputFolder out = OutputFolder.prepare(folder, true, "a", "b")) {
            for (String name : List.of("a", "c", "maps")) {
                out.write(name, file -> Files.writeString(file, "new"));
            }
            assertThatThrownBy(out::commit).hasMessageContaining("in the way");
        }
        assertUntouched();
    }

    @Test
    void foldersMadeForNothingGoAway() throws IOException {
        OutputFolder.prepare(folder.resolve("x/y"), false).close();
        assertUntouched();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStoppedProcessLeavesNothingThatTheNextRunDoesNotClear(boolean killed) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Stalling.class.getName(), folder.toString())
                .start();
        try {
            assertThat(process.getInputStream().read()).isEqualTo('!');
            OutputFolder.prepare(folder, true).close();
            assertThat(entries()).as("a living run's staging folder stays").hasSize(5);
        } finally {
            assertThat(
                            killed
                                    ? process.toHandle().destroyForcibly()
                                    : process.toHandle().destroy())
                    .isTrue();
            process.waitFor();
        }
        if (killed) {
            OutputFolder.prepare(folder, true).close();
        }
        assertUntouched();
    }

    /** Writes a result, and never commits. */
    static final class Stalling {
        public static void main(String[] arguments) throws InterruptedException {
            OutputFolder.prepare(Path.of(arguments[0]), true, "a").write("a", file -> Files.writeString(file, "new"));
            System.out.println("!");
            Thread.sleep(60_000);
        }

        private Stalling() {}
    }
}
