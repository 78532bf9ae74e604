package org.shica.formats;

import java.util.Locale;
import org.shica.InvalidInputException;

/** Which way a matrix in a file lies. */
public enum Layout {
    /** A row is a channel: the default for arrays. */
    CHANNELS_BY_SAMPLES,
    /** A row is a sample: the default for text. */
    SAMPLES_BY_CHANNELS;

    /** Returns the layout with this {@link #label()}. */
    public static Layout parse(String label) {
        for (Layout layout : values()) {
            if (layout.label().equalsIgnoreCase(label)) {
                return layout;
            }
        }
        throw new InvalidInputException(
                "There is no layout \"" + label + "\". Choose channels-by-samples or samples-by-channels.");
    }

    /** Returns the name on the command line, such as "channels-by-samples". */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the error for a matrix that may well lie the other way. */
    InvalidInputException doubt(Object file, long channels, long samples) {
        Layout other = this == CHANNELS_BY_SAMPLES ? SAMPLES_BY_CHANNELS : CHANNELS_BY_SAMPLES;
        return new InvalidInputException(file + " would have " + channels + " channels and only " + samples
                + " samples, so it may be transposed. Give option 'layout=" + other.label()
                + "' if it is, or option 'layout=" + label() + "' if those numbers are right.");
    }
}
