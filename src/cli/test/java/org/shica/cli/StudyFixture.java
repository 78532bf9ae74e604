package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.npy.Npy;
import org.shica.simulation.Simulation;

/** A small simulated study that a test may spoil before it is saved, and a folder to work in. */
abstract class StudyFixture {
    static final int VIEWS = 4;
    static final int COMPONENTS = 3;
    static final int CHANNELS = 6;
    static final int SAMPLES = 600;

    final double[][][] views = Simulation.mixed(VIEWS, COMPONENTS, SAMPLES, 1)
            .sensors(CHANNELS, 0.1)
            .arrays();

    @TempDir
    Path folder;

    Path out() {
        return folder.resolve("results/fit");
    }

    Path view(int view) {
        return folder.resolve("study/sub-" + view + ".npy");
    }

    /** Saves the views as they are now, and returns their folder. */
    Path saved() {
        folder.resolve("study").toFile().mkdir();
        for (int i = 0; i < views.length; i++) {
            Npy.write(view(i), views[i]);
        }
        return folder.resolve("study");
    }

    Cli.Result fit(Object... inputsAndOptions) {
        List<Object> arguments = new ArrayList<>(List.of("fit", "--out", out()));
        arguments.addAll(List.of(inputsAndOptions));
        return Cli.run(arguments.toArray());
    }

    void assertRefused(Cli.Result result, String... words) {
        result.refused(words);
        assertThat(folder.resolve("results")).doesNotExist();
    }

    JsonObject summary() {
        return Json.read(out().resolve("fit.json"));
    }

    static double[][] matrix(Path folder, String name) {
        return Npy.read(folder.resolve(name)).matrix();
    }

    static double largestDifference(double[][] first, double[][] second) {
        assertThat(first).hasDimensions(second.length, second[0].length);
        double largest = 0;
        for (int row = 0; row < first.length; row++) {
            for (int column = 0; column < first[row].length; column++) {
                largest = Math.max(largest, Math.abs(first[row][column] - second[row][column]));
            }
        }
        return largest;
    }

    /** Returns every file under a folder, hidden ones too, with a hash of its bytes. */
    static Map<Path, Integer> snapshot(Path folder) {
        try (Stream<Path> paths = Files.walk(folder)) {
            Map<Path, Integer> hashes = new TreeMap<>();
            for (Path path : paths.toList()) {
                hashes.put(path, Files.isDirectory(path) ? 0 : Arrays.hashCode(Files.readAllBytes(path)));
            }
            return hashes;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
