package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.shica.formats.space.Space;
import org.shica.internal.data.ChannelNames;

/**
 * The channels of a group. Named channels correspond by canonical name, since subjects differ in their bad ones. Others correspond
 * by their order, and only in the first view's space.
 */
final class GroupChannels {
    private final Space firstSpace;
    private final List<String> firstTypes;
    private final boolean byName;
    private final Map<String, Integer> slots = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final List<String> types = new ArrayList<>();
    private final List<double[]> positions = new ArrayList<>();

    GroupChannels(SpatialMaps first) {
        firstSpace = first.space();
        firstTypes = first.types();
        byName = hasDistinctNames(first);
    }

    /** Returns whether two sets of channels are the same, one for one. */
    static boolean alike(Space one, Space other) {
        return one.getClass() == other.getClass()
                && one.count() == other.count()
                && one.difference(other).isEmpty();
    }

    boolean admits(SpatialMaps view) {
        return byName ? hasDistinctNames(view) : alike(firstSpace, view.space());
    }

    /** Returns each channel's place in the group. One that is new gets the next place, under the name that it has here. */
    int[] slotsOf(SpatialMaps view) {
        if (!byName) {
            return IntStream.range(0, view.weights().length).toArray();
        }
        List<String> canonical = ChannelNames.canonical(view.names());
        for (int channel = 0; channel < canonical.size(); channel++) {
            if (slots.putIfAbsent(canonical.get(channel), slots.size()) == null) {
                names.add(view.name(channel));
                types.add(view.type(channel));
                positions.add(view.position(channel));
            }
        }
        return canonical.stream().mapToInt(name -> slots.getOrDefault(name, -1)).toArray();
    }

    SpatialMaps with(double[][] weights, double[] levels, String unit) {
        if (!byName) {
            return new SpatialMaps(firstSpace, firstTypes, weights, levels, unit);
        }
        Space union = new Space.Channels(slots.size(), List.copyOf(names), positions.toArray(new double[0][]));
        return new SpatialMaps(union, types, weights, levels, unit);
    }

    private static boolean hasDistinctNames(SpatialMaps view) {
        return view.space() instanceof Space.Channels
                && Set.copyOf(view.names()).size() == view.space().count();
    }
}
