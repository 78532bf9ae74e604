package org.shica.formats.internal.signal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.Finding;
import org.shica.Finding.Code;

/** Collects what the user should know about the reading. A remark that holds for many files is made once. */
public final class ReadWarnings {
    private static final int MAX_NAMED = 3;

    private record Remark(Code code, String text) {}

    /** A file, and what holds for it alone; that may be empty. */
    private record Case(String file, String detail) {
        @Override
        public String toString() {
            return detail.isEmpty() ? file : file + " (" + detail + ")";
        }
    }

    private final Map<Remark, List<Case>> notes = new LinkedHashMap<>();
    private final Map<Remark, List<Case>> warnings = new LinkedHashMap<>();

    /** Records something that was done as a matter of course. */
    public void note(Object file, String remark) {
        cases(notes, new Remark(Code.INPUT, remark)).add(new Case(file.toString(), ""));
    }

    /** Records something that may make the result wrong. */
    public void warn(Object file, String remark) {
        warn(Code.INPUT, file, "", remark);
    }

    /** Records a warning that has a code of its own. {@code detail} follows the file's name, in brackets. */
    public void warn(Code code, Object file, String detail, String remark) {
        cases(warnings, new Remark(code, remark)).add(new Case(file.toString(), detail));
    }

    /** Records all that was collected elsewhere. */
    public void addAll(ReadWarnings other) {
        other.notes.forEach((remark, cases) -> cases(notes, remark).addAll(cases));
        other.warnings.forEach((remark, cases) -> cases(warnings, remark).addAll(cases));
    }

    /** Returns the notes, as sentences that start with their files. */
    public List<String> notes() {
        return sentences(notes);
    }

    /** Returns the warnings, as sentences that start with their files. */
    public List<String> warnings() {
        return sentences(warnings);
    }

    /** Returns the warnings as findings. Those with a code of their own name the views, given each view's files. */
    public List<Finding> findings(List<List<String>> files) {
        List<Finding> findings = new ArrayList<>();
        warnings.forEach((remark, cases) -> findings.add(new Finding(
                remark.code,
                sentence(remark, cases),
                IntStream.range(0, remark.code == Code.INPUT ? 0 : files.size())
                        .filter(view ->
                                cases.stream().anyMatch(one -> files.get(view).contains(one.file)))
                        .boxed()
                        .toList(),
                List.of())));
        return List.copyOf(findings);
    }

    private static List<Case> cases(Map<Remark, List<Case>> remarks, Remark remark) {
        return remarks.computeIfAbsent(remark, key -> new ArrayList<>());
    }

    private static List<String> sentences(Map<Remark, List<Case>> remarks) {
        return remarks.entrySet().stream()
                .map(entry -> sentence(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static String sentence(Remark remark, List<Case> cases) {
        String named = cases.size() <= MAX_NAMED
                ? String.join(", ", cases.stream().map(Case::toString).toList())
                : cases.get(0) + " and " + (cases.size() - 1) + " more";
        return named + ": " + remark.text;
    }
}
