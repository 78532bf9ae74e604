package org.shica.formats.space;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One of a recording's signal-space projectors: patterns over its channels that are to be removed from the samples.
 *
 * @param kind FIF's number for it, such as 10 for an average reference
 * @param active whether it has been applied to the samples
 * @param vectors each with a weight for every channel
 */
public record Projector(String name, int kind, boolean active, double[][] vectors) implements Serializable {
    /** Returns the projector over some of the channels. */
    public Projector select(int[] channels) {
        return new Projector(
                name,
                kind,
                active,
                Arrays.stream(vectors)
                        .map(vector -> Arrays.stream(channels)
                                .mapToDouble(c -> vector[c])
                                .toArray())
                        .toArray(double[][]::new));
    }
}
