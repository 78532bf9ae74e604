package org.shica.formats;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** Short ways for tests to open files and look at their values. */
final class Reading {
    static final ReadOptions DEFAULTS = ReadOptions.defaults();

    private Reading() {}

    static Study open(Path... files) {
        return Study.open(List.of(files), DEFAULTS);
    }

    static Study open(ReadOptions options, Path... files) {
        return Study.open(List.of(files), options);
    }

    static double[][] values(Study study) {
        return values(study.sources().get(0));
    }

    static double[][] values(ViewSource source) {
        try (ViewReader reader = source.open()) {
            return block(
                    reader, 0, source.info().channels(), 0, (int) source.info().samples());
        }
    }

    static double[][] block(ViewReader reader, int firstChannel, int channels, long firstSample, int samples) {
        double[] flat = new double[channels * samples];
        reader.read(firstChannel, channels, firstSample, samples, flat, 0, samples);
        double[][] rows = new double[channels][];
        Arrays.setAll(rows, c -> Arrays.copyOfRange(flat, c * samples, (c + 1) * samples));
        return rows;
    }

    static List<String> names(Study study) {
        return study.sources().stream().map(source -> source.info().name()).toList();
    }

    static double[][] noise(long seed, int channels, int samples) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] values = new double[channels][];
        Arrays.setAll(values, c -> random.doubles(samples, -100, 100).toArray());
        return values;
    }
}
