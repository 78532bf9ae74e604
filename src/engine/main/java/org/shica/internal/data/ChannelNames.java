package org.shica.internal.data;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Says which names mean the same channel. A canonical name is for comparing; users see their own. */
public final class ChannelNames {
    /** Four electrodes of the 10-20 system were renamed for the 10-10 system. */
    private static final Map<String, String> RENAMED = Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8");

    private static final String ELECTRODE = "([A-Z]{1,3}(?:Z|\\d{1,3}H?))\\.*";

    /** An unnamed reference, linked ears or mastoids, the average, or one ear or mastoid. */
    private static final String REFERENCE = "REF\\d?|[LR]E|LM|AV[EG]?|C?AR|[AM](?:[12]|1[+&/]?[AM]?2)";

    /** EDF+'s type, an electrode, and then a reference or the second electrode of a pair. */
    private static final Pattern LABEL =
            Pattern.compile("(?:EEG[-_:]?)?" + ELECTRODE + "(?:[-_:](?:(?:" + REFERENCE + ")\\.*|" + ELECTRODE + "))?");

    /** In a bipolar chain an electrode is in two pairs, and at the end of several chains in up to this many. */
    private static final int MAX_PAIRS = 4;

    private ChannelNames() {}

    /** Returns T7 for "t7", "T3.." and "EEG T3-REF", and T7-P7 for the bipolar "T3-T5". */
    public static String canonical(String name) {
        return canonical(List.of(name)).get(0);
    }

    /**
     * Returns the canonical names of one recording's channels. Names that differ stay different, so T3 is not T7 in a
     * recording that has both. An electrode against which most others were recorded is their reference.
     */
    public static List<String> canonical(List<String> names) {
        String reference = commonReference(names);
        List<UnaryOperator<String>> spellings = List.of(
                name -> electrodes(name, reference, RENAMED),
                name -> electrodes(name, reference, Map.of()),
                ChannelNames::folded);
        String[] canonical = new String[names.size()];
        for (UnaryOperator<String> spelling : spellings) {
            List<String> spelt = names.stream().map(spelling).toList();
            Map<String, Long> counts = counts(spelt);
            Arrays.setAll(
                    canonical,
                    c -> canonical[c] == null && counts.getOrDefault(spelt.get(c), 0L) == 1
                            ? spelt.get(c)
                            : canonical[c]);
            if (counts.size() == names.size()) {
                break;
            }
        }
        Arrays.setAll(canonical, c -> canonical[c] == null ? names.get(c) : canonical[c]);
        return List.of(canonical);
    }

    private static String commonReference(List<String> names) {
        List<String> seconds = names.stream()
                .map(name -> LABEL.matcher(folded(name)))
                .filter(label -> label.matches() && label.group(2) != null)
                .map(label -> label.group(2))
                .toList();
        return counts(seconds).entrySet().stream()
                .filter(second -> second.getValue() > Math.max(MAX_PAIRS, seconds.size() / 2))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("");
    }

    private static String electrodes(String name, String reference, Map<String, String> renamed) {
        Matcher label = LABEL.matcher(folded(name));
        if (!label.matches()) {
            return folded(name);
        }
        String first = renamed.getOrDefault(label.group(1), label.group(1));
        String second = label.group(2);
        return second == null || second.equals(reference) ? first : first + "-" + renamed.getOrDefault(second, second);
    }

    /** Neuromag's "MEG 0111" is "MEG0111" in later files. */
    private static String folded(String name) {
        return name.strip().replace(" ", "").toUpperCase(Locale.ROOT);
    }

    private static Map<String, Long> counts(List<String> names) {
        return names.stream().collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    }
}
