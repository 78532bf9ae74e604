package org.shica.perf.workload;

import java.util.Locale;

/**
 * The size of a study: m views of p components, by n samples.
 *
 * @param channels of each view; no more than p means p
 */
public record Shape(int views, int components, int samples, int channels) {
    public Shape {
        channels = Math.max(channels, components);
    }

    public Shape(int views, int components, int samples) {
        this(views, components, samples, components);
    }

    /** Reads what {@link #code} writes. */
    public static Shape parse(String code) {
        String[] parts = code.split("x", -1);
        if (parts.length != 3 && parts.length != 4) {
            throw new IllegalArgumentException(
                    "A shape is views x components x samples, and perhaps x channels, as in 5x4x1000, not " + code);
        }
        return new Shape(
                Integer.parseInt(parts[0]),
                Integer.parseInt(parts[1]),
                Integer.parseInt(parts[2]),
                Integer.parseInt(parts[parts.length == 4 ? 3 : 1]));
    }

    /** Returns a word for a JMH parameter or a file name, such as 5x4x1000. */
    public String code() {
        return views + "x" + components + "x" + samples + (channels == components ? "" : "x" + channels);
    }

    /** Returns mp, the rows of the stacked views. */
    public int rows() {
        return views * components;
    }

    public long bytes() {
        return (long) Double.BYTES * views * channels * samples;
    }

    /** Returns a count as a reader would write it: 362, but 10⁴ and 2·10⁴. */
    public static String count(long value) {
        int exponent = (int) Math.log10((double) value);
        double digit = value / Math.pow(10, exponent);
        if (exponent < 3 || exponent > 9 || digit != Math.rint(digit)) {
            return Long.toString(value);
        }
        return (digit == 1 ? "" : (int) digit + "·") + "10" + "³⁴⁵⁶⁷⁸⁹".charAt(exponent - 3);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "(%d, %d, %s%s)",
                views,
                components,
                count(samples),
                channels == components ? "" : ", " + channels + " channels");
    }
}
