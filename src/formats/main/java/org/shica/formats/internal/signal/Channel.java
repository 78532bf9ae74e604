package org.shica.formats.internal.signal;

import java.util.Set;

/**
 * What a file says about one channel.
 *
 * @param type such as "eeg", "mag" or "stim"; empty if unknown
 * @param unit of the calibrated values; empty if unknown
 * @param position right, front and up; empty if unknown
 */
public record Channel(String name, String type, String unit, boolean bad, double[] position) {
    private static final Set<String> BRAIN_TYPES = Set.of("", "eeg", "mag", "grad", "ecog", "seeg", "dbs", "fnirs");

    /** Returns a good channel without a position. */
    public static Channel of(String name, String type, String unit) {
        return new Channel(name, type, unit, false, new double[0]);
    }

    /** Returns whether the channel may record the brain, as far as the file tells. */
    public boolean brain() {
        return BRAIN_TYPES.contains(type);
    }

    /** Returns a copy with a position. */
    public Channel at(double[] newPosition) {
        return new Channel(name, type, unit, bad, newPosition);
    }

    /** Returns a copy with another name. */
    public Channel withName(String newName) {
        return new Channel(newName, type, unit, bad, position);
    }
}
