package org.shica.study.stats;

import java.util.Arrays;
import java.util.List;
import org.shica.formats.space.Space;

/**
 * Where the subjects' own maps differ from 0. Do not change the arrays.
 *
 * @param space where the channels lie
 * @param channelTypes each channel's sensor type, or none
 * @param underlay each channel's mean over time and subjects
 * @param t channels × p, over subjects; 0 where fewer than half of them have the channel
 * @param threshold what |t| exceeds with a probability of at most {@link Statistics#LEVEL} anywhere in any component, if
 *     the subjects' maps have no sign in common; infinite with fewer than six subjects
 */
public record TMaps(Space space, List<String> channelTypes, double[] underlay, double[][] t, double threshold) {
    /** Returns the maps with 0 wherever the threshold is not passed. */
    public double[][] thresholded() {
        return Arrays.stream(t)
                .map(channel -> Arrays.stream(channel)
                        .map(value -> Math.abs(value) > threshold ? value : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns how many channels of a component pass the threshold. */
    public long passing(int component) {
        return Arrays.stream(t)
                .filter(channel -> Math.abs(channel[component]) > threshold)
                .count();
    }

    /** Returns the channel at which a component's |t| is largest. */
    public int peak(int component) {
        int peak = 0;
        for (int channel = 1; channel < t.length; channel++) {
            peak = Math.abs(t[channel][component]) > Math.abs(t[peak][component]) ? channel : peak;
        }
        return peak;
    }
}
