package org.shica.formats;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.block;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.CancelledException;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.npy.Npy;

class BlockReadingTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "3, 70001, false, false",
        "3, 70001, true, false",
        "2500, 130, false, false",
        "2500, 130, true, false",
        "700, 90, false, true",
        "700, 90, true, true"
    })
    void anyBlockFromSeveralThreads(int rows, int columns, boolean transposed, boolean gzipped) throws IOException {
        double[][] stored = noise(1, rows, columns);
        Path plain = folder.resolve("a.npy");
        Npy.write(plain, stored);
        Path file = gzipped ? Files.write(folder.resolve("a.npy.gz"), Samples.gzip(Files.readAllBytes(plain))) : plain;
        Layout layout = transposed ? Layout.SAMPLES_BY_CHANNELS : Layout.CHANNELS_BY_SAMPLES;
        ViewSource view =
                open(DEFAULTS.with(ReadOptions.LAYOUT, layout), file).sources().get(0);
        assertThat(view.bytesWhileOpen()).isEqualTo(gzipped ? 8L * rows * columns : 0);
        try (ViewReader reader = view.open()) {
            IntStream.range(0, 24).parallel().forEach(seed -> {
                SplittableRandom random = new SplittableRandom(seed);
                int channels = 1 + random.nextInt(view.info().channels());
                int samples = 1 + random.nextInt((int) view.info().samples());
                int c0 = random.nextInt(view.info().channels() - channels + 1);
                int t0 = random.nextInt((int) view.info().samples() - samples + 1);
                int stride = samples + 3;
                double[] expected = new double[5 + channels * stride];
                Arrays.fill(expected, -1);
                double[] into = expected.clone();
                for (int c = 0; c < channels; c++) {
                    for (int t = 0; t < samples; t++) {
                        expected[5 + c * stride + t] = transposed ? stored[t0 + t][c0 + c] : stored[c0 + c][t0 + t];
                    }
                }
                reader.read(c0, channels, t0, samples, into, 5, stride);
                assertThat(Arrays.mismatch(into, expected)).isEqualTo(-1);
            });
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aViewOfMoreThanTwoBillionSamples(boolean fortran) throws IOException {
        long samples = 2_200_000_000L;
        byte[] header = Samples.npy("<f4", fortran, "(2, " + samples + ")", new byte[0]);
        Path file = folder.resolve("sparse.npy");
        try (FileChannel out = FileChannel.open(file, CREATE_NEW, WRITE, SPARSE)) {
            out.write(ByteBuffer.wrap(header));
            out.write(ByteBuffer.allocate(4).order(LITTLE_ENDIAN).putFloat(0, 7), header.length + 8 * samples - 4);
        }
        try (ViewReader reader = open(file).sources().get(0).open()) {
            assertThat(block(reader, 0, 2, samples - 2, 2)).isEqualTo(new double[][] {{0, 0}, {0, 7}});
        }
    }

    @Test
    void anInterruptCancelsOneReadAndLeavesTheReaderWhole() {
        Path file = folder.resolve("a.npy");
        Npy.write(file, noise(1, 2, 5));
        try (ViewReader reader = open(file).sources().get(0).open()) {
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> block(reader, 0, 2, 0, 5)).isInstanceOf(CancelledException.class);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(block(reader, 0, 2, 0, 5)).isEqualTo(noise(1, 2, 5));
        }
    }

    @Test
    void closingAStudyClosesItsReadersAndAChangedFileIsRefused() {
        Path file = folder.resolve("a.npy");
        Npy.write(file, noise(1, 2, 5));
        Study study = open(file);
        ViewReader reader = study.sources().get(0).open();
        study.close();
        assertThatThrownBy(() -> block(reader, 0, 2, 0, 5)).isInstanceOf(IllegalStateException.class);
        Npy.write(file, noise(1, 2, 6));
        assertThatThrownBy(study.sources().get(0)::open).hasMessageContaining("changed");
    }
}
