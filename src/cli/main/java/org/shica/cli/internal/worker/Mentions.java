package org.shica.cli.internal.worker;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.Option;
import org.shica.Shica;
import org.shica.formats.ReadOptions;
import org.shica.internal.settings.Settings;

/** Undoes {@link Option#asFlags}, so that pyshica has one spelling of options to turn into its own. */
public final class Mentions {
    private static final Pattern FLAG = Pattern.compile("(?<![^\\s(`'\"])--([a-z][a-z-]*[a-z])( [\\w.,-]*\\w)?");

    private Mentions() {}

    /** Returns a message with {@code option 'name=value'} for each {@code --name value}. */
    public static String of(String message) {
        return FLAG.matcher(message.replaceAll("option '(--[a-z-]+)'", "$1"))
                .replaceAll(found -> Matcher.quoteReplacement(mention(found)));
    }

    private static String mention(MatchResult flag) {
        String name = flag.group(1);
        String next = flag.group(2) == null ? "" : flag.group(2);
        return isValue(name, next.strip())
                ? "option '" + name + "=" + next.strip() + "'"
                : "option '" + name + "'" + next;
    }

    /** Tells a flag's value from the next word of the sentence. */
    private static boolean isValue(String name, String word) {
        if (name.equals(Settings.METHOD.name())) {
            return Shica.methods().contains(word);
        }
        return word.matches("-?\\d[\\d.,e-]*|auto")
                || List.of(Shica.declaredOptions(), ReadOptions.declaredOptions()).stream()
                        .flatMap(List::stream)
                        .filter(option -> option.name().equals(name) && !word.isEmpty())
                        .anyMatch(option -> List.of(option.label().split("\\|")).contains(word));
    }
}
