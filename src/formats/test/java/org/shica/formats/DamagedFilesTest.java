package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;
import static org.shica.testing.Prerequisites.sharedData;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;

/** A truncated or corrupted file gives data or a clear error, never a hang or a crash. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedFilesTest {
    private static final int TRIALS = Integer.getInteger("shica.damage.trials", 120);
    private static final byte[] NASTY = {0, -1, 127, -128, '9', '-', '"', ',', '\n', ' '};

    @TempDir
    Path folder;

    /** Damages the file in many ways, mostly near its ends, where headers and directories are. */
    static void damage(Path file, Runnable read) throws IOException {
        byte[] whole = Files.readAllBytes(file);
        read.run();
        int refused = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            byte[] bytes = seed % 4 == 0 ? Arrays.copyOf(whole, place(random, whole.length)) : whole.clone();
            for (int changes = seed % 4; changes > 0; changes--) {
                int at = place(random, whole.length);
                byte value = random.nextBoolean() ? NASTY[random.nextInt(NASTY.length)] : (byte) random.nextInt();
                Arrays.fill(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(4)), value);
            }
            Files.write(file, bytes);
            try {
                read.run();
            } catch (InvalidInputException | ResourceException e) {
                assertThat(e)
                        .as("seed %d", seed)
                        .hasMessageContaining(file.getParent().toString())
                        .hasMessageEndingWith(".");
                refused++;
            } catch (RuntimeException | Error e) {
                throw new AssertionError(file.getFileName() + " with seed " + seed, e);
            }
        }
        assertThat(refused).isPositive();
    }

    private static int place(SplittableRandom random, int length) {
        int distance = random.nextInt(Math.min(length, 64 << (2 * random.nextInt(7))));
        return random.nextInt(4) > 0 ? distance : length - 1 - distance;
    }

    private static void readAll(ReadOptions options, Path... files) {
        try (Study study = open(options, files)) {
            for (ViewSource view : study.sources()) {
                int samples = (int) Math.min(view.info().samples(), 3);
                try (ViewReader reader = view.open()) {
                    Reading.block(reader, 0, view.info().channels(), view.info().samples() - samples, samples);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "public/functional.nii",
                "public/example_nifti2.nii.gz",
                "public/task.func.gii",
                "public/test.bdf",
                "public/test_bin_raw.fif",
                "public/testhdf5_7.4_GLNX86.mat",
                "public/testmatrix_6.1_SOL2.mat",
                "public/testmatrix_7.4_GLNX86.mat",
                "written/study-fortran-f32.npy",
                "written/study.npz",
                "written/study.h5",
                "written/sub-1-ave.fif",
                "written/sub-1-epo.fif",
                "written/sub-1.dtseries.nii",
                "written/sub-1.set"
            })
    void realFiles(String name) throws IOException {
        Path file = Files.write(
                folder.resolve(Path.of(name).getFileName()), Files.readAllBytes(sharedData("formats/" + name)));
        // nibabel's example states 2,000 s between volumes.
        ReadOptions options = name.contains("example") ? DEFAULTS.option("tr", "2") : DEFAULTS;
        damage(file, () -> readAll(options, file));
    }

    @Test
    void brainVisionHeaders() throws IOException {
        Files.copy(sharedData("formats/public/test.eeg"), folder.resolve("test.eeg"));
        Path file =
                Files.write(folder.resolve("test.vhdr"), Files.readAllBytes(sharedData("formats/public/test.vhdr")));
        damage(file, () -> readAll(DEFAULTS, file));
    }

    @Test
    void madeFiles() throws IOException {
        Path edf = Samples.edf(folder.resolve("a.edf"), List.of("Fz", "Cz", "ECG"), 4, 4, 2);
        Path npz = folder.resolve("a.npz");
        Npz.write(npz, Map.of("a", NpyArray.of(noise(1, 2, 5))));
        Path text = Files.writeString(
                folder.resolve("a.csv"), "Title\n\"time\",a,b\n0,1.5,2e3\n1,-0.5,\"7\"\n2,3,4\n3,9,-1\n");
        for (Path file : new Path[] {edf, npz, text}) {
            damage(file, () -> readAll(DEFAULTS, file));
        }
        Path rows = Files.writeString(folder.resolve("rows.csv"), "a,1.5,2e3,4\nb,-0.5,7,1\n");
        damage(rows, () -> readAll(DEFAULTS.with(ReadOptions.LAYOUT, Layout.CHANNELS_BY_SAMPLES), rows));
    }

    @Test
    void sideFiles() throws IOException {
        Path view = folder.resolve("a.npy");
        Npy.write(view, noise(1, 3, 5));
        Path names = Files.writeString(folder.resolve("names.txt"), "Fz\nCz\nPz\n");
        damage(names, () -> readAll(DEFAULTS.with(ReadOptions.CHANNEL_NAMES, names.toFile()), view));
        Path table = Files.writeString(folder.resolve("runs.csv"), "subject,run,file\nann,1,a.npy\nbo,1,a.npy\n");
        damage(table, () -> readAll(DEFAULTS.with(ReadOptions.RUNS, table.toFile())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"(64, 1000000000)", "(4294967296, 4294967296)", "(99999999999999999999, 2)"})
    void aHeaderThatLiesIsRefusedBeforeAnythingIsAllocated(String shape) throws IOException {
        byte[] lie = Samples.npy("<f8", false, shape, new byte[64]);
        for (Path file : new Path[] {
            Files.write(folder.resolve("a.npy"), lie), Files.write(folder.resolve("a.npy.gz"), Samples.gzip(lie))
        }) {
            assertThatThrownBy(() -> open(file))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("its header");
        }
    }

    @Test
    void aGzipBombIsNotInflated() throws IOException {
        byte[] zeros = Samples.gzip(new byte[16 << 20]);
        long members = Runtime.getRuntime().maxMemory() / (16 << 20) + 1;
        Path bomb = folder.resolve("bomb.npy.gz");
        try (var out = Files.newOutputStream(bomb)) {
            out.write(Samples.gzip(Samples.npy("<f8", false, "(2, " + (members << 20) + ")", new byte[0])));
            for (long member = 0; member < members; member++) {
                out.write(zeros);
            }
        }
        assertThatThrownBy(() -> readAll(DEFAULTS, bomb))
                .isInstanceOf(ResourceException.class)
                .hasMessageContaining("uncompressed");
        for (String name : new String[] {"a.nii.gz", "a.fif.gz", "a.csv.gz", "a.gii.gz"}) {
            Path file = Files.write(folder.resolve(name), zeros);
            assertThatThrownBy(() -> readAll(DEFAULTS, file)).isInstanceOf(InvalidInputException.class);
        }
    }

    @Test
    void aFlippedBitInAnArchiveIsFound() throws IOException {
        Path npz = folder.resolve("a.npz");
        Npz.write(npz, Map.of("a", NpyArray.of(noise(1, 2, 50))));
        byte[] bytes = Files.readAllBytes(npz);
        bytes[400] ^= 1;
        Files.write(npz, bytes);
        assertThatThrownBy(() -> open(npz)).hasMessageContaining("checksum");
    }
}
