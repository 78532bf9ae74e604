package org.shica.formats.internal.signal;

import java.util.Set;

/**
 * What a file says about one channel.
 *
 * @param type such as "eeg", "mag" or "stim"; empty if unknown
 * @param unit of the calibrated values; empty if unknown
 * @param position right, front and up; empty if unknown
 * @param unfiltered whether it comes from an amplifier's recording, which states no high-pass for it
 */
public record Channel(String name, String type, String unit, boolean bad, double[] position, boolean unfiltered) {
    private static final Set<String> BRAIN_TYPES = Set.of("", "eeg", "mag", "grad", "ecog", "seeg", "dbs", "fnirs");

    /** Describes a channel of whose filters nothing is known. */
    public Channel(String name, String type, String unit, boolean bad, double[] position) {
        this(name, type, unit, bad, position, false);
    }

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
        return new Channel(name, type, unit, bad, newPosition, unfiltered);
    }

    /** Returns a copy with another name. */
    public Channel withName(String newName) {
        return new Channel(newName, type, unit, bad, position, unfiltered);
    }

    /** Returns a copy that comes from an amplifier, with or without a high-pass on record. */
    public Channel withHighPass(boolean onRecord) {
        return new Channel(name, type, unit, bad, position, !onRecord);
    }
}
