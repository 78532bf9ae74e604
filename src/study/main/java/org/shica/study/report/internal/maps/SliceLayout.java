package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Packed;
import org.shica.study.report.internal.page.Words;

/** A sagittal, a coronal and an axial slice through each component's peak, with the subject's left on the left. */
final class SliceLayout implements MapLayout {
    private static final int MAX_SIDE = 128;
    private static final int OUTSIDE = -1;

    /** For the slice across each world axis (right, front, up): the world axes that run rightwards and upwards in it. */
    private static final int[][] IN_PLANE = {{1, 2}, {0, 2}, {0, 1}};

    private static final List<String> SIDES = List.of("PA", "LR", "LR");

    private final SpatialMaps maps;
    private final Space.Voxels grid;
    private final int[] gridAxes;
    private final int[] channelAt;
    private final int[] lowest = {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE};
    private final int[] highest = new int[3];
    private final boolean showsAnatomy;

    /** The three slices of one map, and the channel of each of their pixels. */
    private record Cuts(int[] peak, List<Map<String, Object>> slices, int[] channels) {
        double[] sample(IntToDoubleFunction valueOf) {
            return Arrays.stream(channels)
                    .mapToDouble(channel -> channel == OUTSIDE ? Double.NaN : valueOf.applyAsDouble(channel))
                    .toArray();
        }
    }

    SliceLayout(SpatialMaps maps, Space.Voxels grid) {
        this.maps = maps;
        this.grid = grid;
        gridAxes = nearestGridAxes(grid.affine());
        channelAt = new int[grid.shape()[0] * grid.shape()[1] * grid.shape()[2]];
        Arrays.fill(channelAt, OUTSIDE);
        for (int channel = 0; channel < grid.count(); channel++) {
            if (maps.isUsed(channel)) {
                include(channel);
            }
        }
        // Raw intensities are positive. The means of centred data are rounding errors of either sign.
        showsAnatomy = Arrays.stream(maps.levels()).filter(level -> level > 0).count() > 0
                && Arrays.stream(maps.levels()).filter(level -> level < 0).count() < 0.1 * grid.count();
    }

    /** Surface data are sometimes stored as a volume of one row, which has no slices to show. */
    static boolean suits(Space.Voxels grid) {
        return Arrays.stream(grid.shape()).filter(length -> length > 1).count() > 1;
    }

    @Override
    public Map<String, Object> toData() {
        return Map.of("kind", "slices");
    }

    @Override
    public double[] pick(int component) {
        return cutsOf(component).sample(channel -> maps.weights()[channel][component]);
    }

    /** The underlay is the mean image, or else the mask. */
    @Override
    public Map<String, Object> details(int component) {
        Cuts cuts = cutsOf(component);
        double[] underlay = cuts.sample(channel -> showsAnatomy ? maps.levels()[channel] : 1);
        float value = (float) maps.weights()[channelAt(cuts.peak())][component];
        Map<String, Object> summit = Map.of("place", placeOf(grid, cuts.peak()), "value", value);
        return Map.of("slices", cuts.slices(), "underlay", Packed.levels(underlay), "summit", summit);
    }

    private int channelAt(int[] voxel) {
        return channelAt[voxel[0] + grid.shape()[0] * (voxel[1] + grid.shape()[1] * voxel[2])];
    }

    private Cuts cutsOf(int component) {
        int[] peak = peakOf(component);
        IntStream.Builder pixels = IntStream.builder();
        List<Map<String, Object>> slices = List.of(cut(peak, 0, pixels), cut(peak, 1, pixels), cut(peak, 2, pixels));
        return new Cuts(peak, slices, pixels.build().toArray());
    }

    private void include(int channel) {
        channelAt[grid.indices()[channel]] = channel;
        int[] voxel = voxelOf(grid, channel);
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
                pixels.add(channelAt(voxel));
            }
        }
        voxel[gridAxes[upwards]] = rows[rows.length - 1];
        voxel[gridAxes[rightwards]] = columns[0];
        double aspect = voxelSize(upwards) / voxelSize(rightwards);
        return Map.ofEntries(
                Map.entry("width", columns.length),
                Map.entry("height", rows.length),
                Map.entry("aspect", aspect > 0 && Double.isFinite(aspect) ? aspect : 1.0),
                Map.entry("caption", "xyz".charAt(across) + " = " + Words.fixed(placeOf(grid, peak)[across], 0)),
                Map.entry("sides", grid.affineCode() > 0 ? SIDES.get(across) : ""),
                Map.entry("corner", placeOf(grid, voxel)),
                Map.entry("right", step(rightwards, stride)),
                Map.entry("down", step(upwards, -stride)));
    }

    /** Returns where a voxel is, in millimetres. */
    static double[] placeOf(Space.Voxels grid, int[] voxel) {
        return Arrays.stream(grid.affine(), 0, 3)
                .mapToDouble(
                        row -> millimetres(grid) * (row[0] * voxel[0] + row[1] * voxel[1] + row[2] * voxel[2] + row[3]))
                .toArray();
    }

    /** Returns the move, in millimetres, by so many voxels in the direction of a world axis. */
    private double[] step(int worldAxis, int voxels) {
        int axis = gridAxes[worldAxis];
        int signed = grid.affine()[worldAxis][axis] < 0 ? -voxels : voxels;
        return Arrays.stream(grid.affine(), 0, 3)
                .mapToDouble(row -> millimetres(grid) * row[axis] * signed)
                .toArray();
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

    /** Returns the millimetres in the affine's unit. */
    private static double millimetres(Space.Voxels grid) {
        return grid.unitCode() == 1 ? 1e3 : grid.unitCode() == 3 ? 1e-3 : 1;
    }

    private int extent(int worldAxis) {
        return highest[gridAxes[worldAxis]] - lowest[gridAxes[worldAxis]];
    }

    private double voxelSize(int worldAxis) {
        int axis = gridAxes[worldAxis];
        return Math.hypot(grid.affine()[0][axis], Math.hypot(grid.affine()[1][axis], grid.affine()[2][axis]));
    }

    static int[] voxelOf(Space.Voxels grid, int channel) {
        int index = grid.indices()[channel];
        int[] shape = grid.shape();
        return new int[] {index % shape[0], index / shape[0] % shape[1], index / shape[0] / shape[1]};
    }

    /** Where a whole region ties, this is its voxel nearest to its centre. */
    private int[] peakOf(int component) {
        double[][] weights = maps.weights();
        double largest = 0;
        for (double[] channel : weights) {
            largest = Math.max(largest, Math.abs(channel[component]));
        }
        List<int[]> tied = new ArrayList<>();
        for (int channel = 0; channel < weights.length; channel++) {
            if (Math.abs(weights[channel][component]) == largest && maps.isUsed(channel)) {
                tied.add(voxelOf(grid, channel));
            }
        }
        double[] centre = IntStream.range(0, 3)
                .mapToDouble(axis ->
                        tied.stream().mapToInt(voxel -> voxel[axis]).average().orElseThrow())
                .toArray();
        return Collections.min(
                tied,
                Comparator.comparingDouble(voxel ->
                        Math.hypot(Math.hypot(voxel[0] - centre[0], voxel[1] - centre[1]), voxel[2] - centre[2])));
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
