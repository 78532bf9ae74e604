package org.shica.formats.internal.io;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Patterns in which a star stands for any text. */
public final class Glob {
    private Glob() {}

    /** Returns the regular expression for a pattern. */
    public static String regex(String glob) {
        return Arrays.stream(glob.strip().split("\\*+", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    }
}
