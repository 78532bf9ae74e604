package org.shica.formats.internal.signal;

import java.util.regex.Pattern;

/** Reads the cut-offs of high-pass filters from the free text in which files state them. All are in Hz, and 0 is none. */
public final class CutOffs {
    /** A number, perhaps with a decimal comma. One in seconds is a time constant. */
    private static final String VALUE = "(\\d++(?:[.,]\\d++)?(?:[eE][-+]?\\d++)?|[.,]\\d++)( *+s(?:ec)?\\b)?";

    private static final Pattern AT_START = after("^");

    private CutOffs() {}

    /** Returns the pattern of a cut-off that follows some words, which must have no capturing group. */
    public static Pattern after(String words) {
        return Pattern.compile("(?i)" + words + VALUE);
    }

    /** Returns the highest cut-off that a pattern from {@link #after} finds. */
    public static double highest(Pattern pattern, String text) {
        return pattern.matcher(text)
                .results()
                .mapToDouble(found -> {
                    double value = Double.parseDouble(found.group(1).replace(',', '.'));
                    return found.group(2) == null || value == 0 ? value : 1 / (2 * Math.PI * value);
                })
                .max()
                .orElse(0);
    }

    /** Returns the cut-off with which a table's cell starts. */
    public static double of(String cell) {
        return highest(AT_START, cell);
    }
}
