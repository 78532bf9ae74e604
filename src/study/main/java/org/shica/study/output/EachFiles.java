package org.shica.study.output;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Names the files that hold each subject's own components. */
public final class EachFiles {
    /** The sub-folder that holds them. */
    public static final String FOLDER = "each";

    /** It may be followed by the name of an array within the file. */
    private static final Pattern EXTENSION = Pattern.compile("(\\.[A-Za-z]\\w*)+(?=$|\\[)");

    private EachFiles() {}

    /**
     * Returns each/sub-01.npy for sub-01.fif, and so on. If two would be one file, where case is ignored, all start with
     * their subject's number.
     *
     * @param views the model's view for each of the names
     */
    public static List<String> of(int[] views, List<String> names) {
        List<String> numbered = IntStream.range(0, views.length)
                .mapToObj(k -> MapFiles.stemOf(
                        views[k], EXTENSION.matcher(names.get(k)).replaceFirst("")))
                .toList();
        List<String> plain = numbered.stream()
                .map(stem -> stem.substring(stem.indexOf('_') + 1))
                .toList();
        boolean distinct = !plain.contains("")
                && plain.stream()
                                .map(stem -> stem.toLowerCase(Locale.ROOT))
                                .distinct()
                                .count()
                        == views.length;
        return (distinct ? plain : numbered)
                .stream().map(stem -> FOLDER + "/" + stem + ".npy").toList();
    }
}
