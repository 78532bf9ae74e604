package org.shica.formats.npy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.shica.InvalidInputException;
import org.shica.ResourceException;

class NpyWriterTest {
    @TempDir
    Path folder;

    @Test
    void blocksInAnyOrder() {
        Path file = folder.resolve("a.npy");
        double[] wide = IntStream.range(0, 200_000).asDoubleStream().toArray();
        try (NpyWriter writer = NpyWriter.createSingle(file, 2, 100_001)) {
            writer.write(0, 2, 1, 100_000, wide);
            writer.write(1, 1, 0, 1, new double[] {-2});
            writer.write(0, 1, 0, 1, new double[] {-1});
        }
        double[][] matrix = Npy.read(file).matrix();
        assertThat(matrix[0]).startsWith(-1, 0, 1).endsWith(99_999);
        assertThat(matrix[1]).startsWith(-2, 100_000).endsWith(199_999);
    }

    @Test
    @EnabledOnOs(
            value = {OS.LINUX, OS.MAC},
            disabledReason = "needs sparse files")
    void positionsAboveFourGigabytesAndAnUnfinishedFile() throws Exception {
        Path file = folder.resolve("a.npy");
        try (NpyWriter writer = NpyWriter.create(file, 3, 1L << 31)) {
            writer.write(2, 1, (1L << 31) - 1, 1, new double[] {7});
        }
        assertThat(Files.size(file)).isEqualTo(128 + (24L << 31));
        assertThatThrownBy(() -> Npy.read(file)).isInstanceOf(InvalidInputException.class);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsAResourceError() {
        assertThatThrownBy(() -> Npy.write(Path.of("/dev/full"), new double[2][2]))
                .isInstanceOf(ResourceException.class);
    }
}
