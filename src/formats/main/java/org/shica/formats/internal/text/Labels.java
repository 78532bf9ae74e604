package org.shica.formats.internal.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.shica.formats.internal.io.Failures;

/** Labels that people type, of groups, events or subjects. Case, Unicode form and spacing do not tell them apart. */
public final class Labels {
    private Labels() {}

    /** Returns what the spellings of a label have in common. */
    public static String key(String label) {
        return Normalizer.normalize(label, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\s+", " ");
    }

    /** Returns each label in its first spelling, and tells {@code notes} of the others. */
    public static List<String> unified(List<String> labels, Consumer<String> notes) {
        Map<String, String> firstByKey = new HashMap<>();
        Map<String, String> taken = new HashMap<>();
        List<String> merged = new ArrayList<>();
        for (String label : labels.stream().distinct().toList()) {
            String first = firstByKey.computeIfAbsent(key(label), key -> label);
            taken.put(label, TextRows.normalised(first));
            if (!first.equals(label)) {
                merged.add(Failures.quote(label) + " as " + Failures.quote(first));
            }
        }
        if (!merged.isEmpty()) {
            notes.accept("took " + Failures.list(merged)
                    + ", since they differ only in case, spacing or Unicode form. Rename those that are distinct.");
        }
        return labels.stream().map(label -> taken.getOrDefault(label, label)).toList();
    }
}
