package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.shica.internal.data.ChannelNames;
import org.shica.study.report.internal.page.Packed;

/** Sensors of one type on a head seen from above, placed by the file or else by their standard names. */
final class ScalpLayout implements MapLayout {
    /** In the order of preference. The empty type is that of a file which names none. */
    private static final List<String> SCALP_TYPES = List.of("eeg", "mag", "grad", "");

    private static final int MIN_SENSORS = 8;
    private static final int MAX_SENSORS = 512;

    private final SpatialMaps maps;
    private final String type;
    private final List<Integer> channels = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<double[]> places = new ArrayList<>();
    private final Set<List<Double>> taken = new HashSet<>();
    private int candidates;

    private ScalpLayout(SpatialMaps maps, String type, boolean byName) {
        this.maps = maps;
        this.type = type;
        List<String> canonical = ChannelNames.canonical(maps.names());
        for (int channel = 0; channel < maps.weights().length; channel++) {
            if (maps.type(channel).equals(type) && maps.isUsed(channel)) {
                candidates++;
                double[] given = maps.position(channel);
                place(
                        channel,
                        maps.name(channel),
                        byName ? TenTen.position(canonical.get(channel)).orElse(new double[3]) : given);
            }
        }
    }

    /** Returns a layout if most sensors of some type have a place of their own. */
    static Optional<ScalpLayout> of(SpatialMaps maps) {
        if (maps.names().isEmpty()) {
            return Optional.empty();
        }
        for (String type : SCALP_TYPES) {
            for (boolean byName : new boolean[] {false, true}) {
                ScalpLayout layout = new ScalpLayout(maps, type, byName);
                if (layout.isDrawable()) {
                    return Optional.of(layout);
                }
            }
        }
        return Optional.empty();
    }

    @Override
    public Map<String, Object> toData() {
        double[][] flat = HeadProjection.flatten(places);
        return Map.of(
                "kind",
                "scalp",
                "x",
                Packed.floats(flat[0]),
                "y",
                Packed.floats(flat[1]),
                "names",
                names,
                "type",
                type);
    }

    @Override
    public double[] pick(int component) {
        double[] values = new double[channels.size()];
        for (int k = 0; k < values.length; k++) {
            values[k] = maps.weights()[channels.get(k)][component];
        }
        return values;
    }

    /** Files mark an unknown place by NaN or by the origin. */
    private void place(int channel, String name, double[] place) {
        boolean known = Math.abs(place[0]) + Math.abs(place[1]) + Math.abs(place[2]) > 0;
        if (known && taken.add(List.of(place[0], place[1], place[2]))) {
            channels.add(channel);
            names.add(name);
            places.add(place);
        }
    }

    /** Planar gradiometers come two to a place, so they fail this: their signed values make no scalp map. */
    private boolean isDrawable() {
        return places.size() >= MIN_SENSORS && places.size() <= MAX_SENSORS && places.size() > 0.6 * candidates;
    }
}
