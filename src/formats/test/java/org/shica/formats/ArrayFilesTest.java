package org.shica.formats;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.names;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.InvalidInputException;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class ArrayFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "|i1, fe01, -2",
        "|u1, fe01, 254",
        "<i2, feff0100, -2",
        ">i2, fffe0001, -2",
        "<u2, feff0100, 65534",
        ">i4, fffffffe00000001, -2",
        "<u4, feffffff01000000, 4294967294",
        "<i8, feffffffffffffff0100000000000000, -2",
        ">u8, 80000000000000000000000000000001, 9223372036854775808",
        "<f2, 00c1003c, -2.5",
        ">f4, c02000003f800000, -2.5",
        ">f8, c0040000000000003ff0000000000000, -2.5"
    })
    void everyTypeAndByteOrder(String type, String hex, double first) throws IOException {
        Path file = Files.write(
                folder.resolve("a.npy"),
                Samples.npy(type, false, "(1, 2)", HexFormat.of().parseHex(hex)));
        assertThat(values(open(file))[0]).containsExactly(first, 1);
        assertThat(open(file).sources().get(0).info().singlePrecision()).isEqualTo(type.matches(".f[24]"));
    }

    @Test
    void fortranOrderWithViewsFirst() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(24).order(BIG_ENDIAN);
        for (short value = 0; value < 12; value++) {
            bytes.putShort(value);
        }
        Path file = Files.write(folder.resolve("a.npy"), Samples.npy(">i2", true, "(2, 2, 3)", bytes.array()));
        double[][] second = {{1, 5, 9}, {3, 7, 11}};
        assertThat(names(open(file))).containsExactly("a.npy[0]", "a.npy[1]");
        assertThat(values(open(file).sources().get(1))).isEqualTo(second);
        assertThat(Npy.read(file).cube()[1]).isEqualTo(second);
    }

    @Test
    void aTransposedArrayIsNeverGuessed() {
        Path file = folder.resolve("tall.npy");
        double[][] tall = noise(1, 50, 3);
        Npy.write(file, tall);
        assertThatThrownBy(() -> open(file))
                .hasMessageContainingAll("tall.npy", "50 channels", "option 'layout=samples-by-channels'");
        assertThat(values(open(DEFAULTS.with(ReadOptions.LAYOUT, Layout.CHANNELS_BY_SAMPLES), file)))
                .isEqualTo(tall);
        assertThat(values(open(DEFAULTS.with(ReadOptions.LAYOUT, Layout.SAMPLES_BY_CHANNELS), file))[2][7])
                .isEqualTo(tall[7][2]);
    }

    @Test
    void arraysOfAnArchiveAreViewsInNaturalOrder() {
        Path file = folder.resolve("s.npz");
        Npz.write(
                file,
                Map.of(
                        "s10",
                        NpyArray.of(noise(1, 3, 9)),
                        "s2",
                        NpyArray.of(noise(2, 4, 9)),
                        "times",
                        NpyArray.of(new double[9])));
        assertThat(names(open(file))).containsExactly("s.npz[s2]", "s.npz[s10]");
        assertThat(open(file).notes().toString()).contains("times");
        assertThat(values(open(DEFAULTS.with(ReadOptions.VARIABLE, "s10"), file)))
                .isEqualTo(noise(1, 3, 9));
        assertThat(names(open(DEFAULTS.with(ReadOptions.VARIABLE, "s10,s2"), file)))
                .containsExactly("s.npz[s10]", "s.npz[s2]");
        assertThatThrownBy(() -> open(DEFAULTS.with(ReadOptions.VARIABLE, "x"), file))
                .hasMessageContaining("s2 (4 x 9)");
        assertThatThrownBy(() -> open(file, file)).hasMessageContaining("option 'variable'");
    }

    @Test
    void tooManyArraysAreRefusedBeforeAnyIsRead() throws IOException {
        Path file = folder.resolve("many.npz");
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int k = 0; k <= 100_000; k++) {
                ZipEntry empty = new ZipEntry(k + ".npy");
                empty.setMethod(ZipEntry.STORED);
                empty.setSize(0);
                empty.setCrc(0);
                zip.putNextEntry(empty);
            }
        }
        assertThatThrownBy(() -> open(file)).hasMessageContaining("100001 arrays");
        ByteBuffer mat = ByteBuffer.allocate(128 + 8 * 100_001).put(124, new byte[] {0, 1, 'I', 'M'});
        Path variables = Files.write(folder.resolve("many.mat"), mat.array());
        assertThatThrownBy(() -> open(variables)).hasMessageContaining("100001 or more variables");
    }

    @Test
    void picklesAndComplexNumbersAreRefused() throws IOException {
        Path pickled = Files.write(folder.resolve("a.npy"), Samples.npy("|O", false, "(2,)", new byte[40]));
        assertThatThrownBy(() -> open(pickled))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("pickled");
        Path complex = Files.write(folder.resolve("b.npy"), Samples.npy("<c8", false, "(1, 2)", new byte[16]));
        assertThatThrownBy(() -> open(complex)).hasMessageContaining("not real numbers");
    }

    @Test
    void aLargeMatVariableIsInMemoryOnlyWhileOpen() throws IOException {
        Matrix matrix = Mat5.newMatrix(3, 400_000);
        matrix.setDouble(2, 399_999, 7);
        Path file = folder.resolve("a.mat");
        Mat5.writeToFile(
                Mat5.newMatFile()
                        .addArray("s", Mat5.newStruct().set("data", matrix).set("rate", Mat5.newScalar(250))),
                file.toFile());
        Study study = open(file);
        assertThat(study.sources().get(0).bytesWhileOpen()).isEqualTo(9_600_000);
        assertThat(values(study)[2][399_999]).isEqualTo(7);
    }

    @Test
    void eeglabWithItsDataInARenamedFile() throws IOException {
        ByteBuffer floats = ByteBuffer.allocate(48).order(LITTLE_ENDIAN);
        for (int value = 0; value < 12; value++) {
            floats.putFloat(1e6f * value);
        }
        Path data = Files.write(folder.resolve("new.fdt"), floats.array());
        var locations =
                Mat5.newStruct(1, 2).set("labels", 0, Mat5.newString("VEOG")).set("labels", 1, Mat5.newString("Cz"));
        var eeg = Mat5.newStruct()
                .set("nbchan", Mat5.newScalar(2))
                .set("pnts", Mat5.newScalar(3))
                .set("trials", Mat5.newScalar(2))
                .set("srate", Mat5.newScalar(100))
                .set("data", Mat5.newString("old.fdt"))
                .set("chanlocs", locations);
        Mat5.writeToFile(
                Mat5.newMatFile().addArray("EEG", eeg),
                folder.resolve("new.set").toFile());
        assertThat(values(open(folder))).isEqualTo(new double[][] {{1, 3, 5, 7, 9, 11}});
        Files.delete(data);
        assertThatThrownBy(() -> open(folder)).hasMessageContainingAll("old.fdt", "missing");
    }
}
