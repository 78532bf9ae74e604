package org.shica.formats.internal.signal;

import java.util.Set;

/**
 * What a file says about one channel.
 *
 * @param type such as "eeg", "mag" or "stim"; empty if unknown
 * @param unit of the calibrated values; empty if unknown
 * @param position right, front and up; empty if unknown
 * @param highPass the highest cut-off that an amplifier's recording states for it, in Hz, or 0; NaN for other files
 */
public record Channel(String name, String type, String unit, boolean bad, double[] position, double highPass) {
    private static final Set<String> BRAIN_TYPES = Set.of("", "eeg", "mag", "grad", "ecog", "seeg", "dbs", "fnirs");

    /** Just below 0.1 Hz, which researchers choose to keep slow waves. Amplifiers' lower ones leave drift that can fill the components. */
    private static final double DRIFT_CUT_OFF = 0.09;

    /** Describes a channel of whose filters nothing is known. */
    public Channel(String name, String type, String unit, boolean bad, double[] position) {
        this(name, type, unit, bad, position, Double.NaN);
    }

    /** Returns a good channel without a position. */
    public static Channel of(String name, String type, String unit) {
        return new Channel(name, type, unit, false, new double[0]);
    }

    /** Returns whether the channel may record the brain, as far as the file tells. */
    public boolean brain() {
        return BRAIN_TYPES.contains(type);
    }

    /** Returns whether it is an amplifier's record of the brain, with no high-pass on record that removes drift. */
    public boolean drifts() {
        return highPass < DRIFT_CUT_OFF && brain() && !type.equals("fnirs");
    }

    /** Returns a copy with a position. */
    public Channel at(double[] newPosition) {
        return new Channel(name, type, unit, bad, newPosition, highPass);
    }

    /** Returns a copy with another name. */
    public Channel withName(String newName) {
        return new Channel(newName, type, unit, bad, position, highPass);
    }

    /** Returns a copy that comes from an amplifier, with this cut-off on record. */
    public Channel withHighPass(double cutOff) {
        return new Channel(name, type, unit, bad, position, cutOff);
    }
}
