package org.shica;

import java.util.Arrays;

/**
 * Channels that are fitted together, such as a parcel's voxels or a searchlight's. Do not change the array.
 *
 * @param channels their indices, counted from 0 and the same in every view
 */
public record Region(String name, int[] channels) {
    /** Copies the indices, and refuses one that is negative or repeated. */
    public Region {
        channels = channels.clone();
        if (Arrays.stream(channels).filter(channel -> channel >= 0).distinct().count() < channels.length) {
            throw new InvalidInputException(
                    "The region " + name + " has a negative or repeated channel. List each once, counting from 0.");
        }
    }
}
