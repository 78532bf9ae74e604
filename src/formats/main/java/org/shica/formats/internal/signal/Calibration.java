package org.shica.formats.internal.signal;

/**
 * Turns a channel's stored number x into {@code scale * x + shift}. An array of one entry serves all channels.
 *
 * @param fills the stored numbers that stand for no value, and become NaN
 */
public record Calibration(double[] scales, double[] shifts, double[] fills) {
    /** Leaves numbers as they are. */
    public static final Calibration NONE = uniform(1, 0);

    /** Describes numbers that all stand for values. */
    public Calibration(double[] scales, double[] shifts) {
        this(scales, shifts, new double[0]);
    }

    /** Returns one calibration for all channels. */
    public static Calibration uniform(double scale, double shift) {
        return new Calibration(new double[] {scale}, new double[] {shift});
    }

    /** Returns a factor for each channel. */
    public static Calibration scaled(double[] scales) {
        return new Calibration(scales, new double[] {0});
    }

    double scale(int channel) {
        return scales[scales.length == 1 ? 0 : channel];
    }

    void apply(int channel, double[] values, int offset, int count) {
        for (double fill : fills) {
            for (int i = offset; i < offset + count; i++) {
                values[i] = values[i] == fill ? Double.NaN : values[i];
            }
        }
        double scale = scale(channel);
        double shift = shifts[shifts.length == 1 ? 0 : channel];
        if (scale != 1 || shift != 0) {
            for (int i = offset; i < offset + count; i++) {
                values[i] = scale * values[i] + shift;
            }
        }
    }

    Calibration select(int[] channels) {
        return new Calibration(select(scales, channels), select(shifts, channels), fills);
    }

    static double[] select(double[] values, int[] channels) {
        if (values.length <= 1) {
            return values;
        }
        double[] selected = new double[channels.length];
        for (int c = 0; c < channels.length; c++) {
            selected[c] = values[channels[c]];
        }
        return selected;
    }
}
