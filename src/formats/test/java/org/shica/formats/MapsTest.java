package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.formats.npy.Npy;
import org.shica.formats.space.Space;

/** Maps are written as a time series would be, so the readers, which are checked elsewhere, can check the writers. */
class MapsTest {
    private static final double[][] MAPS = {{1, 2}, {3, 4}, {5, 6}};

    @TempDir
    Path folder;

    private static Space.Voxels some(Space.Voxels grid, int... indices) {
        return new Space.Voxels(grid.shape(), grid.affine(), grid.affineCode(), indices);
    }

    @Test
    void aMaskKeepsItsVoxelsAndMapsGoBackToThem() throws IOException {
        Space.Voxels inside = some(Samples.grid(-7, 20, 30, 4), 1, 2, 2000);
        Path mask = MapFile.write(folder.resolve("mask"), inside, new double[][] {{1}, {0.5}, {1}});
        Path gzipped = MapFile.write(folder.resolve("maps"), inside, MAPS);
        try (InputStream in = new GZIPInputStream(Files.newInputStream(gzipped))) {
            Files.copy(in, folder.resolve("plain.nii"));
        }
        Study study = open(DEFAULTS.with(ReadOptions.MASK, mask.toFile()), folder);
        assertThat(study.sources())
                .hasSize(2)
                .allSatisfy(view -> assertThat(values(view)).isEqualTo(MAPS));
        assertThat(study.sources().get(0).bytesWhileOpen()).isEqualTo(3 * 2 * Float.BYTES);
        assertThat(study.descriptions().get(0).space())
                .usingRecursiveComparison()
                .isEqualTo(inside);
        assertThat(values(open(gzipped))[0]).containsOnly(0);
    }

    @Test
    void subjectsOnOtherGridsThanTheMaskAreRefused() {
        ReadOptions masked = DEFAULTS.with(
                ReadOptions.MASK,
                MapFile.write(folder.resolve("mask"), Samples.grid(0, 2, 3, 4), noise(1, 24, 1))
                        .toFile());
        Path shifted = MapFile.write(folder.resolve("shifted"), Samples.grid(2, 2, 3, 4), noise(1, 24, 5));
        Path turned = MapFile.write(folder.resolve("turned"), Samples.grid(0, 3, 2, 4), noise(1, 24, 5));
        assertThatThrownBy(() -> open(masked, shifted))
                .hasMessageContainingAll("shifted.nii.gz", "mask.nii.gz", "affines");
        assertThatThrownBy(() -> open(masked, turned)).hasMessageContainingAll("3 x 2 x 4", "2 x 3 x 4");
    }

    @Test
    void aLongAxisTakesNifti2() {
        Study study =
                open(MapFile.write(folder.resolve("long"), some(Samples.grid(0, 40_000, 1, 1), 0, 1, 39_999), MAPS));
        assertThat(study.descriptions().get(0).format()).isEqualTo("NIfTI-2");
        assertThat(values(study)[39_999]).containsExactly(5, 6);
    }

    @Test
    void surfacesAndGrayordinatesKeepTheirSpace() {
        Space cifti = new Space.Cifti(
                3,
                "<MatrixIndicesMap AppliesToMatrixDimension=\"1\""
                        + " IndicesMapToDataType=\"CIFTI_INDEX_TYPE_BRAIN_MODELS\"><BrainModel IndexCount=\"3\">"
                        + "<VertexIndices>0 2 5</VertexIndices></BrainModel></MatrixIndicesMap>");
        for (Space space : List.of(cifti, new Space.Surface(3, "CortexLeft"))) {
            Study study = open(MapFile.write(folder.resolve("maps"), space, MAPS));
            assertThat(values(study)).isEqualTo(MAPS);
            assertThat(study.descriptions().get(0).space()).isEqualTo(space);
        }
    }

    @Test
    void namesThatASpreadsheetWouldRunStayText() {
        Space space = new Space.Channels(3, List.of("=1+1", "a,b", "-x"), new double[0][]);
        assertThat(MapFile.write(folder.resolve("maps"), space, MAPS))
                .hasContent("channel,component_0,component_1\n'=1+1,1.0,2.0\n\"a,b\",3.0,4.0\n'-x,5.0,6.0\n");
    }

    @Test
    void sourcesConvertWithoutLoss() {
        double[][] sources = noise(1, 3, 5000);
        Path npy = folder.resolve("sources.npy");
        Npy.write(npy, sources);
        SourcesFile.toCsv(npy, folder.resolve("sources.csv"));
        SourcesFile.toMat(npy, folder.resolve("sources.mat"));
        assertThat(values(open(folder.resolve("sources.csv")))).isEqualTo(sources);
        assertThat(values(open(DEFAULTS.with(ReadOptions.VARIABLE, "sources"), folder.resolve("sources.mat"))))
                .isEqualTo(sources);
    }
}
