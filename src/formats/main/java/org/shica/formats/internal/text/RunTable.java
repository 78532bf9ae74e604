package org.shica.formats.internal.text;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.NamedTable.Column;
import org.shica.formats.internal.text.TextRows.Row;

/** Reads a table of subject and file, with a row for each run and, if wanted, a column "run" that orders them. */
public final class RunTable {
    private static final Column SUBJECT = Column.like("subject", "(subject|sub|participant|view)s?(id|name)?");
    private static final Column FILE = Column.like("file", "(file|path|file(name|path))s?");
    private static final Column RUN = Column.like("run", "run(id|number)?");

    private record Entry(String label, Path file) {}

    /** One subject's runs in order, with a label for each if the table has any. */
    public record Runs(List<Path> files, List<String> labels) {}

    private RunTable() {}

    /** Returns each subject's runs. Relative paths start from {@code base}. */
    public static Map<String, Runs> read(Path file, Path base, ReadWarnings remarks) {
        NamedTable table = NamedTable.find(file, SUBJECT, FILE)
                .orElseGet(() -> NamedTable.headless(file, List.of(SUBJECT.name(), FILE.name())));
        Consumer<String> notes = note -> remarks.note(file, note);
        // A subject "NA" is no missing value, but somebody's initials.
        List<String> names = Labels.unified(
                table.rows().stream()
                        .map(row -> row.cell(table.indexOf(SUBJECT)))
                        .toList(),
                notes);
        List<String> runs = table.labels(table.indexOf(RUN), notes);
        Map<String, List<Entry>> subjects = new LinkedHashMap<>();
        for (int r = 0; r < names.size(); r++) {
            Row row = table.rows().get(r);
            String path = row.cell(table.indexOf(FILE));
            if (names.get(r).isEmpty() || path.isEmpty()) {
                throw table.fault(
                        row,
                        "a subject or a file is missing. Head the columns \"subject\" and \"file\", and fill both in"
                                + " every row");
            }
            subjects.computeIfAbsent(names.get(r), key -> new ArrayList<>())
                    .add(new Entry(runs.get(r), existing(file + ", line " + row.number(), base, path)));
        }
        return ordered(file, subjects);
    }

    private static Map<String, Runs> ordered(Path table, Map<String, List<Entry>> subjects) {
        if (subjects.isEmpty()) {
            throw new InvalidInputException(table + " lists no files. Write a row of subject and file for each run.");
        }
        boolean labelled = subjects.values().stream().flatMap(List::stream).anyMatch(run -> !run.label.isEmpty());
        Map<String, Runs> ordered = new LinkedHashMap<>();
        subjects.forEach((subject, runs) -> {
            runs.sort((a, b) -> NaturalOrder.compare(a.label, b.label));
            List<Path> paths = runs.stream().map(Entry::file).toList();
            List<String> labels = runs.stream()
                    .map(run -> NaturalOrder.withoutZeros(run.label))
                    .toList();
            if (paths.stream().distinct().count() < paths.size()) {
                throw new InvalidInputException(table + " lists a file twice for " + subject + ". Give each run once.");
            } else if (labelled && labels.contains("")) {
                throw new InvalidInputException(
                        table + ": a row of " + subject + " has no run. Fill the column \"run\" in every row.");
            }
            ordered.put(subject, new Runs(paths, labelled ? labels : List.of()));
        });
        return ordered;
    }

    private static Path existing(String place, Path base, String name) {
        try {
            Path file = base.resolve(name.replace('\\', File.separatorChar));
            if (Files.isRegularFile(file)) {
                return file;
            }
            throw new InvalidInputException(place + ": there is no file " + file
                    + ". Correct the path; a relative one starts from " + base.toAbsolutePath() + ".");
        } catch (InvalidPathException e) {
            throw new InvalidInputException(place + ": " + Failures.quote(name) + " is not a path. Correct it.", e);
        }
    }
}
