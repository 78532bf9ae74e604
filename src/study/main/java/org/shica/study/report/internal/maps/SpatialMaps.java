package org.shica.study.report.internal.maps;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.shica.formats.space.Space;

/**
 * The maps of one view, or of the group.
 *
 * @param space where the channels lie
 * @param types each channel's sensor type, or none
 * @param weights channels × p
 * @param levels each channel's mean over time, which in a volume shows the anatomy
 * @param unit of the weights; several are separated by commas; empty for a statistic
 */
public record SpatialMaps(Space space, List<String> types, double[][] weights, double[] levels, String unit) {
    /** Holds a statistic, which has no unit. */
    public SpatialMaps(Space space, List<String> types, double[][] weights, double[] levels) {
        this(space, types, weights, levels, "");
    }

    /** Returns where a channel is, for a table: its name, a voxel's x, y and z in millimetres, or else its number. */
    public static String placeOf(Space space, int channel) {
        if (space instanceof Space.Voxels grid) {
            return Arrays.stream(SliceLayout.placeOf(grid, SliceLayout.voxelOf(grid, channel)))
                    .mapToObj(value -> Float.toString((float) value))
                    .collect(Collectors.joining(" "));
        }
        return new SpatialMaps(space, List.of(), new double[0][], new double[0]).name(channel);
    }

    /** Returns the channels' names, or none. */
    List<String> names() {
        return space instanceof Space.Channels channels ? channels.names() : List.of();
    }

    /** Returns a channel's name, or else its number. */
    String name(int channel) {
        List<String> known = space instanceof Space.Regions atlas ? atlas.names() : names();
        return known.isEmpty() ? Integer.toString(channel) : known.get(channel);
    }

    /** Returns a channel's sensor type, or an empty string. */
    String type(int channel) {
        return types.isEmpty() ? "" : types.get(channel);
    }

    /** Returns a sensor's place as the file gives it: right, front and up, or three NaN. */
    double[] position(int channel) {
        if (space instanceof Space.Channels channels && channels.positions().length > 0) {
            return channels.positions()[channel];
        }
        return new double[] {Double.NaN, Double.NaN, Double.NaN};
    }

    /** Returns whether the fit used a channel. One that it dropped is zero in every map. */
    boolean isUsed(int channel) {
        for (double weight : weights[channel]) {
            if (weight != 0) {
                return true;
            }
        }
        return false;
    }
}
