package org.shica.study.report.internal.maps;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.shica.formats.space.Space;

/** The regions of an atlas: slices in which each voxel has its region's value, above the strongest by name. */
final class RegionLayout implements MapLayout {
    private final SliceLayout slices;
    private final BarLayout bars;

    RegionLayout(SpatialMaps maps, Space.Regions atlas) {
        double[][] weights = Arrays.stream(atlas.regionOfVoxel())
                .mapToObj(region -> maps.weights()[region])
                .toArray(double[][]::new);
        slices = new SliceLayout(
                new SpatialMaps(atlas.voxels(), List.of(), weights, new double[weights.length]), atlas.voxels());
        bars = new BarLayout(maps);
    }

    @Override
    public Map<String, Object> toData() {
        return slices.toData();
    }

    @Override
    public double[] pick(int component) {
        return slices.pick(component);
    }

    @Override
    public Map<String, Object> details(int component) {
        Map<String, Object> details = new HashMap<>(slices.details(component));
        details.put("strongest", bars.strongest(component));
        return details;
    }
}
