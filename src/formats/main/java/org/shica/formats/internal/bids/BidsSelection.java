package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Glob;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.ReadWarnings;

/**
 * Chooses recordings by the entities in their names.
 *
 * @param labels for each key, the labels or patterns of which a file must have one
 */
public record BidsSelection(Map<String, List<String>> labels) {
    /** The label that chooses the files which lack an entity. */
    private static final String NONE = "none";

    private static final Map<String, String> OWN_OPTIONS = Map.of(
            BidsName.SUBJECT, "subjects", BidsName.SESSION, "session", BidsName.TASK, "task", BidsName.SPACE, "space");

    /**
     * Takes the options' values. Labels may have their key in front, and a space may be followed by entities as in
     * fMRIPrep: {@code MNI152NLin6Asym:res-2}.
     *
     * @param entities others, each as in a file's name: {@code desc-preproc}
     */
    public static BidsSelection of(
            List<String> subjects, List<String> sessions, List<String> tasks, String space, List<String> entities) {
        List<String> spaceParts = space.isEmpty() ? List.of() : List.of(space.split(":", -1));
        List<String> pairs = new ArrayList<>();
        addPairs(pairs, BidsName.TASK, tasks);
        addPairs(pairs, BidsName.SESSION, sessions);
        addPairs(pairs, BidsName.SPACE, spaceParts.stream().limit(1).toList());
        spaceParts.stream().skip(1).forEach(pairs::add);
        pairs.addAll(entities);
        addPairs(pairs, BidsName.SUBJECT, subjects);
        Map<String, List<String>> labels = new LinkedHashMap<>();
        for (String pair : pairs) {
            String[] parts = pair.strip().split("[-=]", 2);
            if (parts.length < 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
                throw new InvalidInputException(Failures.quote(pair) + " is no BIDS entity. Write it as in a file's"
                        + " name, as in option 'entities=desc-preproc'.");
            }
            labels.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(parts[1]);
        }
        return new BidsSelection(labels);
    }

    /** Returns how a message says to choose one label of a key. */
    public static String option(String key, String label) {
        String value = label.isEmpty() ? NONE : label;
        String own = OWN_OPTIONS.get(key);
        return "option '" + (own != null ? own + "=" : "entities=" + key + "-") + value + "'";
    }

    /** Returns the labels that some files have for a key, as a message lists them. */
    public static String listed(List<Path> files, String key) {
        return Failures.list(files.stream()
                .map(file -> label(file, key))
                .distinct()
                .sorted(NaturalOrder::compare)
                .toList());
    }

    /** Returns whether several labels of a key may have been asked for, whose files are then runs of one view. */
    public boolean joins(String key) {
        List<String> wanted = labels.getOrDefault(key, List.of());
        return wanted.size() > 1 || wanted.stream().anyMatch(label -> label.contains("*"));
    }

    /** Returns the files that are chosen. Refuses a label that none has, and warns of subjects who are lost. */
    public List<Path> apply(List<Path> files, ReadWarnings remarks) {
        List<Path> kept = files;
        for (Map.Entry<String, List<String>> choice : labels.entrySet()) {
            String key = choice.getKey();
            for (String wanted : choice.getValue()) {
                if (kept.stream().noneMatch(file -> matches(file, key, List.of(wanted)))) {
                    throw new InvalidInputException("No " + (kept.size() < files.size() ? "chosen " : "")
                            + "recording fits " + option(key, wanted) + ". In names such as "
                            + kept.get(0).getFileName() + ", \"" + key + "\" is " + listed(kept, key)
                            + ". Choose among those.");
                }
            }
            kept = kept.stream()
                    .filter(file -> matches(file, key, choice.getValue()))
                    .toList();
        }
        warnOfLostSubjects(files, kept, remarks);
        return kept;
    }

    private void warnOfLostSubjects(List<Path> files, List<Path> kept, ReadWarnings remarks) {
        if (kept.size() == files.size()) {
            return;
        }
        List<String> left =
                kept.stream().map(file -> label(file, BidsName.SUBJECT)).toList();
        files.stream()
                .filter(file -> BidsName.of(file).hasSubject())
                .filter(file -> matches(file, BidsName.SUBJECT, labels.getOrDefault(BidsName.SUBJECT, List.of("*"))))
                .map(file -> label(file, BidsName.SUBJECT))
                .distinct()
                .filter(subject -> !left.contains(subject))
                .forEach(subject -> remarks.warn("sub-" + subject, "left out, having none of the chosen recordings."));
    }

    private static boolean matches(Path file, String key, List<String> wanted) {
        String label = label(file, key);
        return wanted.stream()
                .anyMatch(one -> BidsName.sameLabel(one, label) || Pattern.matches(Glob.regex(one), label));
    }

    /** A file without a subject's label goes by its name. */
    private static String label(Path file, String key) {
        BidsName name = BidsName.of(file);
        String label = key.equals(BidsName.SUBJECT) && !name.hasSubject() ? name.suffix() : name.get(key);
        return label.isEmpty() ? NONE : label;
    }

    private static void addPairs(List<String> pairs, String key, List<String> values) {
        values.forEach(value -> pairs.add(value.strip().startsWith(key + "-") ? value : key + "-" + value.strip()));
    }
}
