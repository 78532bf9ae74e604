package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Resources;
import org.shica.Shica;

/** An average reference costs one rank, which the rounding of a file must not seem to give back. */
class StoredPrecisionTest {
    private static final int COLUMNS = 8;
    private static final int ROWS = 400;

    @TempDir
    Path folder;

    private static double[][] referencedSamples() {
        double[][] samples = noise(1, ROWS, COLUMNS);
        for (double[] sample : samples) {
            double mean = Arrays.stream(sample).average().orElseThrow();
            Arrays.setAll(sample, c -> sample[c] - mean);
        }
        return samples;
    }

    private static int rank(Path file) {
        return Shica.inspect(open(file).sources().get(0), Resources.defaults()).rank();
    }

    @ParameterizedTest
    @ValueSource(strings = {"%.1f", "%.4f", "%.4e", "%.6g", "%.17g"})
    void text(String format) throws IOException {
        String text = Arrays.stream(referencedSamples())
                .map(sample -> Arrays.stream(sample)
                        .mapToObj(x -> String.format(Locale.ROOT, format, x))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
        assertThat(rank(Files.writeString(folder.resolve("a.csv"), text))).isEqualTo(COLUMNS - 1);
    }

    @Test
    void floatsAndIntegers() throws IOException {
        ByteBuffer floats = ByteBuffer.allocate(Float.BYTES * COLUMNS * ROWS);
        ByteBuffer shorts = ByteBuffer.allocate(Short.BYTES * COLUMNS * ROWS);
        Arrays.stream(referencedSamples()).flatMapToDouble(Arrays::stream).forEach(x -> {
            floats.putFloat((float) x);
            shorts.putShort((short) Math.round(10 * x));
        });
        String shape = "(" + COLUMNS + ", " + ROWS + ")";
        assertThat(rank(Files.write(folder.resolve("f.npy"), Samples.npy(">f4", true, shape, floats.array()))))
                .isEqualTo(COLUMNS - 1);
        assertThat(rank(Files.write(folder.resolve("i.npy"), Samples.npy(">i2", true, shape, shorts.array()))))
                .isEqualTo(COLUMNS - 1);
    }
}
