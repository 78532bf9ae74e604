package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.cli.internal.bench.BenchFile;
import org.shica.cli.internal.bench.BenchTiming;
import org.shica.cli.internal.bench.Shape;

/** The baselines here are many orders of magnitude from any real figure, so no outcome depends on the clock. */
class BenchCommandTest {
    private static final Shape SHAPE = Shape.parse("3,2,200,5");

    @TempDir
    Path folder;

    private Path baseline(double ratio) {
        Path file = folder.resolve("baseline.json");
        new BenchFile(
                        1,
                        Map.of("method", "j"),
                        Map.of("vector_bits", "4096"),
                        List.of(new BenchTiming(SHAPE, 1, ratio, 1, 1)))
                .write(file);
        return file;
    }

    @Test
    void aRunTakesItsShapesAndOptionsFromTheBaseline() {
        Path saved = folder.resolve("now.json");
        Cli.Result result = Cli.run("bench", "--against", baseline(1e9), "--save", saved, "--seconds=0.01", "--seed=3")
                .succeeded();
        assertThat(result.out()).contains("3,2,200,5", "-100%", "factor of 1.3");
        assertThat(result.err()).contains("vector_bits was 4096", "seed was the default and is 3");
        BenchFile now = BenchFile.read(saved);
        assertThat(now.options()).isEqualTo(Map.of("method", "j", "seed", "3"));
        assertThat(now.find(SHAPE).orElseThrow().passes())
                .as("ShICA-J reads the data once")
                .isEqualTo(1);
    }

    @Test
    void aRegressionIsStatus1AndLeavesTheBaselineAsItWas() throws IOException {
        Path file = baseline(1e-12);
        String before = Files.readString(file);
        Cli.Result result = Cli.run("bench", "--against", file, "--save", file, "--seconds=0.01", "--threshold=0.5");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("factor of 1.5 at 3,2,200,5");
        assertThat(file).hasContent(before);
        Cli.run("bench", "--against", file, "--seconds=0.01", "--threshold=1e20")
                .succeeded();
    }

    @Test
    void whatCannotBeComparedIsRefusedBeforeAnythingIsTimed() throws IOException {
        for (String shape : List.of("5x4x100", "1,4,100", "5,4,4", "5,4,100,3", "5,0,100")) {
            Cli.run("bench", "--shape", shape).refused(shape, "subjects,components,samples");
        }
        Cli.run("bench", "--against", baseline(1), "--shape=5,4,100").refused("baseline.json", "5,4,100");
        Cli.run("bench", "--against", baseline(0)).refused("baseline.json", "Save it again");
        Cli.run("bench", "--against", folder.resolve("none.json")).refused("none.json");
        Cli.run("bench", "--against", Files.writeString(folder.resolve("fit.json"), "{}"))
                .refused("fit.json", "--save");
        Cli.run("bench", "--against", baseline(1), "--threshold=-1").refused("--threshold");
        Cli.run("bench", "--threshold=2").refused("--against");
        Cli.run("bench", "--save", folder.resolve("absent/x.json")).refused("absent", "writable");
    }
}
