package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.formats.space.Space;

/** Files that h5py, SciPy and nibabel wrote, through {@code libraries/write_samples.py}. */
class LibraryFilesTest {
    private static final int XYZT_UNITS = 123;

    @TempDir
    Path folder;

    private Path unpack(String name) throws IOException {
        try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream("/libraries/" + name + ".gz"))) {
            return Files.write(folder.resolve(name), in.readAllBytes());
        }
    }

    /** The values count up, and those of the unwritten columns are missing. */
    private static double[][] expected(int unwrittenFrom, int unwrittenTo) {
        return IntStream.range(0, 7)
                .mapToObj(c -> IntStream.range(0, 53)
                        .mapToDouble(t -> t >= unwrittenFrom && t < unwrittenTo ? Double.NaN : 53 * c + t + 0.5)
                        .toArray())
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @ValueSource(strings = {"earliest.h5", "latest.h5"})
    void everyIndexFilterAndScaleOfHdf5(String name) throws IOException {
        Study study = open(DEFAULTS.with(ReadOptions.VARIABLE, "whole"), unpack(name));
        assertThat(study.sources())
                .hasSize(9)
                .allSatisfy(
                        view -> assertThat(values(view)).as(view.info().name()).isEqualTo(expected(0, 0)));
        assertThat(study.notes().toString()).contains("scale_factor", "conversion");
        assertThat(study.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"earliest.h5", "latest.h5"})
    void unwrittenChunksAreMissing(String name) throws IOException {
        Path file = unpack(name);
        Study study = open(DEFAULTS.with(ReadOptions.VARIABLE, "holes"), file);
        assertThat(study.sources())
                .hasSize(5)
                .allSatisfy(view -> assertThat(values(view)).isEqualTo(expected(10, 30)));
        assertThat(study.sources().get(0).info().timeline().missing()).containsExactly(new Span(10, 30));
        assertThat(study.notes().toString()).contains("never written", "samples 10 to 29");
        for (String paged : new String[] {"paged/fixed", "paged/growing"}) {
            double[] row = values(open(DEFAULTS.with(ReadOptions.VARIABLE, paged), file))[0];
            double[] written = new double[row.length];
            Arrays.fill(written, Double.NaN);
            written[5] = 1;
            written[row.length - 1] = 2;
            assertThat(row).isEqualTo(written);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"earliest.h5", "latest.h5"})
    void whatHdf5CannotReadIsNotCalledDamage(String name) throws IOException {
        Path file = unpack(name);
        assertThatThrownBy(() -> values(open(DEFAULTS.with(ReadOptions.VARIABLE, "scaleoffset"), file)))
                .hasMessageContainingAll(name, "filter \"scaleoffset\"", "gzip")
                .hasMessageNotContaining("damaged");
        assertThatThrownBy(() -> open(DEFAULTS.with(ReadOptions.VARIABLE, "virtual"), file))
                .hasMessageContaining("is virtual")
                .hasMessageNotContaining("damaged");
    }

    @Test
    void unwrittenIntegersAreMissingButZerosAreNot() throws IOException {
        Path file = unpack("counts.h5");
        for (String name : new String[] {"signed", "unsigned"}) {
            assertThat(values(open(DEFAULTS.with(ReadOptions.VARIABLE, name), file))[0])
                    .containsExactly(0, 1, Double.NaN, Double.NaN, 0, 5);
        }
    }

    @Test
    void fieldTripInVersion73() throws IOException {
        Study study = open(unpack("fieldtrip.mat"));
        assertThat(values(study)).isEqualTo(new double[][] {{0, 1, 2, 6, 7, 8}, {3, 4, 5, 9, 10, 11}});
        assertThat(study.sources().get(0).info().channelNames()).containsExactly("Fz", "Cz");
        assertThat(study.sources().get(0).info().timeline().segments())
                .containsExactly(new Segment(0, 3, -0.5, "7"), new Segment(0, 3, -0.5, "8"));
    }

    @Test
    void unsignedLongsBesideSparseLogicalArrays() throws IOException {
        assertThat(values(open(unpack("sparse.mat")))[0]).containsExactly(0x1p64, 0x1p63 + 2048, 3);
    }

    @Test
    void aFreeSurferSurfaceKeepsItsVerticesRateAndUnit() throws IOException {
        Study study = open(unpack("surface.nii"));
        assertThat(values(study)).hasDimensions(40_962, 2);
        assertThat(values(study)[40_961]).containsExactly(3, 4);
        assertThat(study.sources().get(0).info().timeline().samplingRate()).isEqualTo(1.25);

        Space.Voxels surface = (Space.Voxels) study.descriptions().get(0).space();
        Space corner = new Space.Voxels(new int[] {1, 1, 1}, surface.affine(), 2, new int[1], surface.unitCode());
        Path maps = MapFile.write(folder.resolve("maps"), corner, new double[][] {{1}});
        try (InputStream in = new GZIPInputStream(Files.newInputStream(maps))) {
            assertThat(in.readAllBytes()[XYZT_UNITS]).as("micrometres").isEqualTo((byte) 3);
        }
    }
}
