package org.shica.study.report.internal.maps;

import java.util.Map;
import java.util.Optional;
import org.shica.formats.space.Space;

/** A way to draw the maps of one type of sensor, which picks from them the values that it shows. */
interface MapLayout {
    /** Returns slices for a volume or an atlas, a scalp where the sensors' places are known, and bars otherwise. */
    static MapLayout suiting(SpatialMaps maps) {
        if (maps.space() instanceof Space.Voxels voxels && SliceLayout.suits(voxels)) {
            return new SliceLayout(maps, voxels);
        }
        if (maps.space() instanceof Space.Regions atlas && SliceLayout.suits(atlas.voxels())) {
            return new RegionLayout(maps, atlas);
        }
        Optional<ScalpLayout> scalp = ScalpLayout.of(maps);
        return scalp.isPresent() ? scalp.get() : new BarLayout(maps);
    }

    /** Returns one of the layouts in types.d.ts. */
    Map<String, Object> toData();

    /** Returns what is drawn of a component's map. */
    double[] pick(int component);

    /** Returns what this layout adds to a component's MapData of types.d.ts. */
    default Map<String, Object> details(int component) {
        return Map.of();
    }
}
