package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.shica.formats.space.Space;

/**
 * The channels of a group. Named channels correspond by name, since subjects differ in their bad ones. Others correspond
 * by their order, and only in the first view's space.
 */
final class GroupChannels {
    private final Space firstSpace;
    private final List<String> firstTypes;
    private final boolean byName;
    private final Map<String, Integer> slots = new LinkedHashMap<>();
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

    /** Returns a channel's place in the group. A name that is new gets the next place. */
    int slotOf(SpatialMaps view, int channel) {
        if (!byName) {
            return channel;
        }
        Integer known = slots.putIfAbsent(view.name(channel), slots.size());
        if (known != null) {
            return known;
        }
        types.add(view.type(channel));
        positions.add(view.position(channel));
        return slots.size() - 1;
    }

    SpatialMaps with(double[][] weights, double[] levels) {
        if (!byName) {
            return new SpatialMaps(firstSpace, firstTypes, weights, levels);
        }
        Space union = new Space.Channels(slots.size(), List.copyOf(slots.keySet()), positions.toArray(new double[0][]));
        return new SpatialMaps(union, types, weights, levels);
    }

    private static boolean hasDistinctNames(SpatialMaps view) {
        return view.space() instanceof Space.Channels
                && Set.copyOf(view.names()).size() == view.space().count();
    }
}
