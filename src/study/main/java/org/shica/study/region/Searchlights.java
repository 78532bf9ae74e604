package org.shica.study.region;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Region;
import org.shica.formats.space.Space;

/** A sphere of voxels round each voxel, for {@link org.shica.Shica#fitEach}. Each is made when it is asked for. */
public final class Searchlights extends AbstractList<Region> {
    private final Space.Voxels voxels;
    private final List<int[]> offsets;

    private Searchlights(Space.Voxels voxels, List<int[]> offsets) {
        this.voxels = voxels;
        this.offsets = offsets;
    }

    /**
     * Returns a region for each channel, of the channels within a radius of it.
     *
     * @param voxels a view's space, whose indices rise
     * @param radius in the affine's unit, as a rule millimetres
     */
    public static List<Region> of(Space.Voxels voxels, double radius) {
        double[][] affine = voxels.affine();
        double finest = Math.min(length(affine, 1, 0, 0), Math.min(length(affine, 0, 1, 0), length(affine, 0, 0, 1)));
        if (!(radius >= 0 && radius < 100 * finest)) {
            throw new InvalidInputException("A searchlight cannot have the radius " + radius + " among voxels of size "
                    + finest + ". Give the width of a few voxels.");
        }
        int reach = (int) (radius / finest) + 1;
        int side = 2 * reach + 1;
        return new Searchlights(
                voxels,
                IntStream.range(0, side * side * side)
                        .mapToObj(i -> new int[] {i % side - reach, i / side % side - reach, i / side / side - reach})
                        .filter(step -> length(affine, step[0], step[1], step[2]) <= radius * (1 + 1e-6))
                        .toList());
    }

    @Override
    public int size() {
        return voxels.count();
    }

    @Override
    public Region get(int channel) {
        int[] shape = voxels.shape();
        int centre = voxels.indices()[channel];
        int[] at = {centre % shape[0], centre / shape[0] % shape[1], centre / shape[0] / shape[1]};
        int[] channels = offsets.stream()
                .filter(step -> IntStream.range(0, 3).allMatch(a -> at[a] + step[a] >= 0 && at[a] + step[a] < shape[a]))
                .mapToInt(step -> centre + step[0] + shape[0] * (step[1] + shape[1] * step[2]))
                .map(voxel -> Arrays.binarySearch(voxels.indices(), voxel))
                .filter(found -> found >= 0)
                .toArray();
        return new Region("voxel " + Arrays.toString(at), channels);
    }

    private static double length(double[][] affine, int x, int y, int z) {
        return Math.sqrt(IntStream.range(0, 3)
                .mapToDouble(row -> Math.pow(affine[row][0] * x + affine[row][1] * y + affine[row][2] * z, 2))
                .sum());
    }
}
