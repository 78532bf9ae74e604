package org.shica.formats;

import java.util.List;
import java.util.Locale;
import org.shica.InvalidInputException;
import org.shica.formats.internal.signal.ReadWarnings;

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

    /**
     * Returns how a matrix lies that has these numbers of channels and samples if it lies this way, the format's usual
     * one. A model's channels and samples settle it, and without them more channels than samples are refused.
     */
    Layout confirmed(Object file, long channels, long samples, ReadOptions options, ReadWarnings remarks) {
        Layout other = this == CHANNELS_BY_SAMPLES ? SAMPLES_BY_CHANNELS : CHANNELS_BY_SAMPLES;
        int dropped = options.find(ReadOptions.DROP).map(List::size).orElse(0);
        int usual = options.modelSpaces().agreement(channels - dropped, samples);
        if (options.modelSpaces().agreement(samples - dropped, channels) > usual) {
            remarks.note(file, "was read as " + other.label() + ", which suits the model.");
            return other;
        } else if (usual == 0 && channels > samples) {
            throw new InvalidInputException(file + " would have " + channels + " channels and only " + samples
                    + " samples, so it may be transposed. Give option 'layout=" + other.label()
                    + "' if it is, or option 'layout=" + label() + "' if those numbers are right.");
        }
        return this;
    }
}
