package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shica.ViewInfo;

/** Compares channels with the others of their sensor type, since types have units of their own. */
public final class SensorTypes {
    private SensorTypes() {}

    /** Returns the wanted channels of each type that has some. Channels of unknown types are of one. */
    public static List<int[]> groups(ViewInfo info, IntPredicate wanted) {
        int[] channels = IntStream.range(0, info.channels()).filter(wanted).toArray();
        List<String> types = info.channelTypes();
        if (types.isEmpty()) {
            return channels.length == 0 ? List.of() : List.of(channels);
        }
        return Arrays.stream(channels)
                .mapToObj(types::get)
                .distinct()
                .map(type -> Arrays.stream(channels)
                        .filter(c -> types.get(c).equals(type))
                        .toArray())
                .toList();
    }

    /** Returns the values of some channels, in ascending order. */
    public static double[] sorted(double[] values, int[] channels) {
        return Arrays.stream(channels).mapToDouble(c -> values[c]).sorted().toArray();
    }

    /** Returns each channel's size, raised to the median of its type's positive sizes. A size of 0 stays. */
    static double[] atLeastMedian(ViewInfo info, double[] sizes) {
        double[] raised = sizes.clone();
        for (int[] group : groups(info, c -> sizes[c] > 0)) {
            double median = sorted(sizes, group)[(group.length - 1) / 2];
            Arrays.stream(group).forEach(c -> raised[c] = Math.max(sizes[c], median));
        }
        return raised;
    }
}
