package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Words;

/** A sagittal, a coronal and an axial slice through each component's peak, with the subject's left on the left. */
final class SliceLayout implements MapLayout {
    private static final int MAX_SIDE = 128;
    private static final int OUTSIDE = -1;

    /** For the slice across each world axis (right, front, up): the world axes that run rightwards and upwards in it. */
    private static final int[][] IN_PLANE = {{1, 2}, {0, 2}, {0, 1}};

    private static final List<String> SIDES = List.of("PA", "LR", "LR");

    private final Space.Voxels grid;
    private final int[] gridAxes;
    private final Map<Integer, Integer> channelAt = new HashMap<>();
    private final int[] lowest = {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE};
    private final int[] highest = new int[3];
    private final List<List<Map<String, Object>>> slices = new ArrayList<>();
    private final List<int[]> pixelChannels = new ArrayList<>();

    SliceLayout(SpatialMaps maps, Space.Voxels grid, int components) {
        this.grid = grid;
        gridAxes = nearestGridAxes(grid.affine());
        for (int channel = 0; channel < grid.count(); channel++) {
            if (maps.isUsed(channel)) {
                include(channel);
            }
        }
        for (int a = 0; a < components; a++) {
            int[] peak = voxelOf(peakOf(maps.weights(), a));
            IntStream.Builder pixels = IntStream.builder();
            slices.add(List.of(cut(peak, 0, pixels), cut(peak, 1, pixels), cut(peak, 2, pixels)));
            pixelChannels.add(pixels.build().toArray());
        }
    }

    /** Surface data are sometimes stored as a volume of one row, which has no slices to show. */
    static boolean suits(Space.Voxels grid) {
        return Arrays.stream(grid.shape()).filter(length -> length > 1).count() > 1;
    }

    @Override
    public Map<String, Object> toData() {
        return Map.of("kind", "slices", "slices", slices);
    }

    @Override
    public double[] pick(double[][] weights, int component) {
        return Arrays.stream(pixelChannels.get(component))
                .mapToDouble(channel -> channel == OUTSIDE ? Double.NaN : weights[channel][component])
                .toArray();
    }

    private void include(int channel) {
        channelAt.put(grid.indices()[channel], channel);
        int[] voxel = voxelOf(channel);
        for (int axis = 0; axis < 3; axis++) {
            lowest[axis] = Math.min(lowest[axis], voxel[axis]);
            highest[axis] = Math.max(highest[axis], voxel[axis]);
        }
    }

    /** Adds a slice's pixels, top row first, and returns its description. */
    private Map<String, Object> cut(int[] peak, int across, IntStream.Builder pixels) {
        int rightwards = IN_PLANE[across][0];
        int upwards = IN_PLANE[across][1];
        int stride = 1 + Math.max(extent(rightwards), extent(upwards)) / MAX_SIDE;
        int[] columns = along(rightwards, peak, stride);
        int[] rows = along(upwards, peak, stride);
        int[] voxel = peak.clone();
        for (int row = rows.length - 1; row >= 0; row--) {
            voxel[gridAxes[upwards]] = rows[row];
            for (int column : columns) {
                voxel[gridAxes[rightwards]] = column;
                int index = voxel[0] + grid.shape()[0] * (voxel[1] + grid.shape()[1] * voxel[2]);
                pixels.add(channelAt.getOrDefault(index, OUTSIDE));
            }
        }
        double[] toWorld = grid.affine()[across];
        double millimetres = toWorld[0] * peak[0] + toWorld[1] * peak[1] + toWorld[2] * peak[2] + toWorld[3];
        double aspect = voxelSize(upwards) / voxelSize(rightwards);
        return Map.of(
                "width",
                columns.length,
                "height",
                rows.length,
                "aspect",
                aspect > 0 && Double.isFinite(aspect) ? aspect : 1.0,
                "caption",
                "xyz".charAt(across) + " = " + Words.fixed(millimetres, 0),
                "sides",
                grid.affineCode() > 0 ? SIDES.get(across) : "");
    }

    /** Returns voxel indices in the direction of a world axis, within the used voxels' box and through the peak. */
    private int[] along(int worldAxis, int[] peak, int stride) {
        int axis = gridAxes[worldAxis];
        boolean flipped = grid.affine()[worldAxis][axis] < 0;
        return IntStream.rangeClosed(0, extent(worldAxis))
                .map(k -> flipped ? highest[axis] - k : lowest[axis] + k)
                .filter(index -> (index - peak[axis]) % stride == 0)
                .toArray();
    }

    private int extent(int worldAxis) {
        return highest[gridAxes[worldAxis]] - lowest[gridAxes[worldAxis]];
    }

    private double voxelSize(int worldAxis) {
        int axis = gridAxes[worldAxis];
        return Math.hypot(grid.affine()[0][axis], Math.hypot(grid.affine()[1][axis], grid.affine()[2][axis]));
    }

    private int[] voxelOf(int channel) {
        int index = grid.indices()[channel];
        int[] shape = grid.shape();
        return new int[] {index % shape[0], index / shape[0] % shape[1], index / shape[0] / shape[1]};
    }

    private static int peakOf(double[][] weights, int component) {
        int peak = 0;
        for (int channel = 1; channel < weights.length; channel++) {
            if (Math.abs(weights[channel][component]) > Math.abs(weights[peak][component])) {
                peak = channel;
            }
        }
        return peak;
    }

    /** Returns, for each world axis, the grid's axis that runs most nearly along it. */
    private static int[] nearestGridAxes(double[][] affine) {
        int[][] orders = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
        int[] best = orders[0];
        for (int[] order : orders) {
            best = alignment(affine, order) > alignment(affine, best) ? order : best;
        }
        return best;
    }

    private static double alignment(double[][] affine, int[] order) {
        return Math.abs(affine[0][order[0]] * affine[1][order[1]] * affine[2][order[2]]);
    }
}
