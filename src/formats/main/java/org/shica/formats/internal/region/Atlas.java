package org.shica.formats.internal.region;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.mri.NiftiFile;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Rounding;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.space.Space;

/**
 * A NIfTI volume of labels, with 0 for the background.
 *
 * @param name what messages call it
 */
public record Atlas(String name, Space.Regions regions) {
    /** Reads the labels, and their names from the table beside them if there is one. */
    public static Atlas read(Path file, ReadWarnings remarks) {
        NiftiFile.Volume volume = NiftiFile.volume(file, "atlas");
        double[] values = volume.values();
        int[] inside = IntStream.range(0, values.length)
                .filter(voxel -> Math.abs(values[voxel]) > 1e-3)
                .toArray();
        if (inside.length == 0
                || Arrays.stream(inside)
                        .anyMatch(voxel -> !(Math.abs(values[voxel] - (int) Math.rint(values[voxel])) < 1e-3))) {
            throw new InvalidInputException(file + " is no atlas: it must hold a whole number for each region, and 0"
                    + " elsewhere. If you resampled it, do that again with nearest-neighbour interpolation.");
        }
        int[] labelOfVoxel = Arrays.stream(inside)
                .map(voxel -> (int) Math.rint(values[voxel]))
                .toArray();
        int[] labels = Arrays.stream(labelOfVoxel).distinct().sorted().toArray();
        Map<Integer, String> names = LabelNames.beside(file, labels, remarks);
        return new Atlas(
                "the atlas " + file,
                new Space.Regions(
                        volume.grid().with(inside),
                        Arrays.stream(labelOfVoxel)
                                .map(label -> Arrays.binarySearch(labels, label))
                                .toArray(),
                        Arrays.stream(labels)
                                .mapToObj(label -> names.getOrDefault(label, Integer.toString(label)))
                                .toList()));
    }

    /** Returns the parts of the regions that lie in a mask. */
    public Atlas within(Mask mask, ReadWarnings remarks) {
        Space.Voxels voxels = new Mask(name, regions.voxels()).and(mask).voxels();
        int[] before = Arrays.stream(voxels.indices())
                .map(voxel -> regions.regionOfVoxel()[
                        Arrays.binarySearch(regions.voxels().indices(), voxel)])
                .toArray();
        int[] kept = Arrays.stream(before).distinct().sorted().toArray();
        List<String> lost = IntStream.range(0, regions.count())
                .filter(region -> Arrays.binarySearch(kept, region) < 0)
                .mapToObj(regions.names()::get)
                .toList();
        if (!lost.isEmpty()) {
            remarks.note(name, "left out the regions that have no voxel in the mask: " + Failures.list(lost) + ".");
        }
        int[] after = Arrays.stream(before)
                .map(region -> Arrays.binarySearch(kept, region))
                .toArray();
        return new Atlas(
                name,
                new Space.Regions(
                        voxels,
                        after,
                        Arrays.stream(kept).mapToObj(regions.names()::get).toList()));
    }

    /** Takes a recording of every voxel of a grid, and returns the mean of each region. */
    public Recording apply(Path file, Recording recording, Space.Voxels grid) {
        Recording inside = new Mask(name, regions.voxels()).apply(file, recording, grid);
        return inside.withChannelsFrom(
                new RegionMeans(Splice.joined(inside.pieces()), regions.regionOfVoxel(), regions.count()),
                regions.names().stream()
                        .map(region -> Channel.of(region, "", ""))
                        .toList(),
                new Rounding(false, new double[0]),
                regions);
    }
}
