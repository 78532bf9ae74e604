package org.shica.formats;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.formats.npy.Npz;
import org.shica.testing.Prerequisites;

/** The small recordings in the resources' folder "time", whose first channel counts samples or trials. */
final class TimeFiles {
    private TimeFiles() {}

    static Path file(String name) {
        return Prerequisites.root().resolve("src/formats/test/resources/time").resolve(name);
    }

    /** Returns what MNE gave. */
    static double[][] expected(String name) {
        return Npz.read(file("expected.npz")).get(name).matrix();
    }

    static ReadOptions options(String... namesAndValues) {
        ReadOptions options = ReadOptions.defaults();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            options = options.option(namesAndValues[i], namesAndValues[i + 1]);
        }
        return options;
    }

    static Timeline timeline(Study study, int view) {
        return study.sources().get(view).info().timeline();
    }

    /** Returns a view's first channel in microvolts, to one decimal. */
    static double[] counts(Study study, int view) {
        return Arrays.stream(Reading.values(study.sources().get(view))[0])
                .map(volts -> Math.rint(volts * 1e7) / 10 + 0.0)
                .toArray();
    }

    static double[] range(int from, int to) {
        return IntStream.range(from, to).asDoubleStream().toArray();
    }
}
