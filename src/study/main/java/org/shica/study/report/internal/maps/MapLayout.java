package org.shica.study.report.internal.maps;

import java.util.Map;
import java.util.Optional;
import org.shica.formats.space.Space;

/** A way to draw maps, which picks from them the values that it shows. */
interface MapLayout {
    /** Returns slices for a volume, a scalp where the sensors' places are known, and bars otherwise. */
    static MapLayout suiting(SpatialMaps maps, int components) {
        if (maps.space() instanceof Space.Voxels voxels && SliceLayout.suits(voxels)) {
            return new SliceLayout(maps, voxels, components);
        }
        Optional<ScalpLayout> scalp = ScalpLayout.of(maps);
        return scalp.isPresent() ? scalp.get() : new BarLayout(maps);
    }

    /** Returns one of the layouts in types.d.ts. */
    Map<String, Object> toData();

    /** Returns what is drawn of one column of channels × p weights. */
    double[] pick(double[][] weights, int component);
}
