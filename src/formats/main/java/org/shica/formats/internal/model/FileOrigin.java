package org.shica.formats.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.shica.SharedModel;
import org.shica.ViewInfo;
import org.shica.formats.space.Space;

/**
 * What a model remembers of a view's files.
 *
 * @param reading the options by which they were projected and lined up in time, as text by name
 */
public record FileOrigin(Space space, Map<String, String> reading) implements ViewInfo.Origin {
    public FileOrigin {
        reading = Collections.unmodifiableMap(new TreeMap<>(reading));
    }

    /** Returns that of a model's view: plain channels if it came from no file. */
    public static FileOrigin of(SharedModel model, int view) {
        return model.origin(view).orElse(null) instanceof FileOrigin known
                ? known
                : new FileOrigin(Space.Channels.unnamed(model.channels(view)), Map.of());
    }

    /** Only voxels, in the grid's order, are still a space when some are left out. */
    @Override
    public FileOrigin select(int[] channels) {
        if (space instanceof Space.Voxels voxels
                && IntStream.range(1, channels.length).allMatch(c -> channels[c - 1] < channels[c])) {
            return new FileOrigin(
                    voxels.with(Arrays.stream(channels)
                            .map(c -> voxels.indices()[c])
                            .toArray()),
                    reading);
        }
        return new FileOrigin(Space.Channels.unnamed(channels.length), reading);
    }
}
