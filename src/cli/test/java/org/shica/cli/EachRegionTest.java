package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.shica.Region;
import org.shica.formats.MapFile;
import org.shica.formats.ModelFile;
import org.shica.formats.internal.mri.NiftiFile;
import org.shica.formats.space.Space;
import org.shica.study.region.Searchlights;

class EachRegionTest extends StudyFixture {
    /** Label 17 has the study's channels, 5 has noise, and 9 is too small. */
    private static final int[] LABELS = {0, 17, 5, 17, 17, 5, 5, 17, 0, 9, 17, 5, 17, 5, 0, 0};

    private static final Space.Voxels GRID = new Space.Voxels(
            new int[] {4, 2, 2},
            new double[][] {{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 3, 0}, {0, 0, 0, 1}},
            4,
            IntStream.range(0, LABELS.length).toArray());

    private Path atlas;
    private Path study;

    @BeforeEach
    void saveVolumes() throws IOException {
        atlas = MapFile.write(
                folder.resolve("atlas"),
                GRID,
                Arrays.stream(LABELS).mapToObj(label -> new double[] {label}).toArray(double[][]::new));
        study = Files.createDirectory(folder.resolve("volumes"));
        Random random = new Random(1);
        for (int i = 0; i < VIEWS; i++) {
            double[][] voxels = new double[LABELS.length][];
            for (int voxel = 0, channel = 0; voxel < LABELS.length; voxel++) {
                voxels[voxel] = LABELS[voxel] == 17
                        ? views[i][channel++]
                        : random.doubles(SAMPLES).toArray();
            }
            MapFile.write(study.resolve("sub-" + i), GRID, voxels);
        }
    }

    @Test
    void eachLabelGetsARowAModelAndItsAgreement() throws IOException {
        assertThat(fit(study, "--each-region", atlas, "--components", 3)
                        .succeeded()
                        .err())
                .contains("1 of 3 regions could not be fitted");

        List<String[]> rows = Files.readAllLines(out().resolve("regions.tsv")).stream()
                .map(line -> line.split("\t", -1))
                .toList();
        assertThat(rows)
                .extracting(row -> row[0] + " " + row[2] + " " + row[4])
                .containsExactly("label voxels sound", "5 5 0", "9 1 0", "17 6 3");
        assertThat(rows.get(2)[8]).contains("components");
        double[] image =
                NiftiFile.volume(out().resolve("agreement.nii.gz"), "image").values();
        assertThat(image[12]).isGreaterThan(0.5).isCloseTo(Double.parseDouble(rows.get(3)[5]), within(1e-6));
        assertThat(image[2]).isLessThan(0.15);
        assertThat(image[9]).isNaN();
        assertThat(image[0]).isZero();

        Path model = out().resolve("regions/17.npz");
        Cli.run("transform", model, study, "--out", folder.resolve("again")).succeeded();
        assertThat(largestDifference(matrix(folder.resolve("again"), "sources.npy"), ModelFile.trainingSources(model)))
                .isLessThan(1e-5);
    }

    @Test
    void whatCannotWorkIsRefusedWhole() {
        assertRefused(fit(study, "--each-region", atlas, "--components", 7), "No region");
        assertRefused(fit(saved(), "--each-region", atlas), "no NIfTI volume");
        assertRefused(fit(study, "--each-region", atlas, "--atlas", atlas), "--atlas", "--each-region");
    }

    @Test
    void aSearchlightHoldsTheKeptVoxelsWithinItsRadius() {
        List<Region> spheres = Searchlights.of(GRID.with(new int[] {0, 1, 3, 4, 5, 7, 8}), 2);
        assertThat(spheres.get(0).channels()).containsExactly(0, 1, 3);
        assertThat(spheres.get(2).channels()).as("no wrapping round to voxel 4").containsExactly(2, 5);
        assertThat(Searchlights.of(GRID, 3).get(0).channels()).containsExactly(0, 1, 4, 5, 8);
    }
}
