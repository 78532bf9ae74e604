package org.shica.formats.internal.signal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects what the user should know about the reading. A remark that holds for many files is made once. */
public final class ReadWarnings {
    private static final int MAX_NAMED = 3;

    private final Map<String, List<String>> notes = new LinkedHashMap<>();
    private final Map<String, List<String>> warnings = new LinkedHashMap<>();

    /** Records something that was done as a matter of course. */
    public void note(Object file, String remark) {
        notes.computeIfAbsent(remark, key -> new ArrayList<>()).add(file.toString());
    }

    /** Records something that may make the result wrong. */
    public void warn(Object file, String remark) {
        warnings.computeIfAbsent(remark, key -> new ArrayList<>()).add(file.toString());
    }

    /** Records all that was collected elsewhere. */
    public void addAll(ReadWarnings other) {
        other.notes.forEach((remark, files) -> files.forEach(file -> note(file, remark)));
        other.warnings.forEach((remark, files) -> files.forEach(file -> warn(file, remark)));
    }

    /** Returns the notes, as sentences that start with their files. */
    public List<String> notes() {
        return sentences(notes);
    }

    /** Returns the warnings, as sentences that start with their files. */
    public List<String> warnings() {
        return sentences(warnings);
    }

    private static List<String> sentences(Map<String, List<String>> remarks) {
        List<String> sentences = new ArrayList<>();
        remarks.forEach((remark, files) -> {
            String named = files.size() <= MAX_NAMED
                    ? String.join(", ", files)
                    : files.get(0) + " and " + (files.size() - 1) + " more";
            sentences.add(named + ": " + remark);
        });
        return List.copyOf(sentences);
    }
}
