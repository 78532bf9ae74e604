package org.shica.formats.internal.region;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.mri.NiftiFile;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.space.Space;

/**
 * The voxels to keep.
 *
 * @param name what messages call it, such as "the mask brain.nii"
 */
public record Mask(String name, Space.Voxels voxels) {
    /** Reads a volume, and keeps the voxels that are neither zero nor NaN. */
    public static Mask read(Path file) {
        NiftiFile.Volume volume = NiftiFile.volume(file, "mask");
        double[] values = volume.values();
        int[] inside = IntStream.range(0, values.length)
                .filter(voxel -> Math.abs(values[voxel]) > 0)
                .toArray();
        if (inside.length == 0) {
            throw new InvalidInputException(file + " is zero everywhere, so it keeps no voxel. Give another image.");
        }
        return new Mask("the mask " + file, volume.grid().with(inside));
    }

    /** Returns the voxels that both keep. */
    public Mask and(Mask other) {
        requireGrid(other.name, other.voxels);
        int[] both = Arrays.stream(voxels.indices())
                .filter(voxel -> Arrays.binarySearch(other.voxels.indices(), voxel) >= 0)
                .toArray();
        if (both.length == 0) {
            throw new InvalidInputException("No voxel lies both in " + name + " and in " + other.name
                    + ". Check that they cover the same brain.");
        }
        return new Mask(name, voxels.with(both));
    }

    /** Takes a recording of every voxel of a grid. */
    public Recording apply(Path file, Recording recording, Space.Voxels grid) {
        requireGrid(file, grid);
        return recording.select(voxels.indices()).withSpace(grid.with(voxels.indices()));
    }

    private void requireGrid(Object other, Space.Voxels grid) {
        if (!grid.sameGrid(voxels)) {
            throw new InvalidInputException(other + " is not on the voxel grid of " + name + ": "
                    + grid.with(voxels.indices()).difference(voxels).orElseThrow()
                    + ". Resample them to one grid.");
        }
    }
}
