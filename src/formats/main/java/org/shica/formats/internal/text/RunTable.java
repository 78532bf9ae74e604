package org.shica.formats.internal.text;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.text.TextRows.Row;

/** Reads a table of subject and file, with a row for each run and, if wanted, a column "run" that orders them. */
public final class RunTable {
    private static final Pattern SUBJECT = Pattern.compile("(?i)(subject|sub|participant|view)s?([ _-]?(id|name))?:?");
    private static final Pattern FILE = Pattern.compile("(?i)(file|path|file[ _-]?(name|path))s?:?");
    private static final Pattern RUN = Pattern.compile("(?i)run([ _-]?(id|number))?:?");

    private record Entry(String label, Path file) {}

    /** One subject's runs in order, with a label for each if the table has any. */
    public record Runs(List<Path> files, List<String> labels) {}

    private RunTable() {}

    /** Returns each subject's runs. Relative paths start from {@code base}. */
    public static Map<String, Runs> read(Path table, Path base) {
        List<Row> rows = TextRows.read(table);
        int headerRow = rows.size() - 1;
        while (headerRow >= 0
                && (column(rows.get(headerRow).cells(), SUBJECT) < 0
                        || column(rows.get(headerRow).cells(), FILE) < 0)) {
            headerRow--;
        }
        List<String> header =
                headerRow < 0 ? List.of("subject", "file") : rows.get(headerRow).cells();
        if (rows.stream().filter(row -> row.cells().equals(header)).count() > 1) {
            throw new InvalidInputException(
                    table + ", line " + rows.get(headerRow).number() + ": the header is repeated. Remove it.");
        }
        Map<String, List<Entry>> subjects = new LinkedHashMap<>();
        for (Row row : rows.subList(headerRow + 1, rows.size())) {
            String place = table + ", line " + row.number();
            String subject = row.cell(column(header, SUBJECT));
            String file = row.cell(column(header, FILE));
            if (subject.isEmpty() || file.isEmpty()) {
                throw new InvalidInputException(place + ": a subject or a file is missing. Head the columns"
                        + " \"subject\" and \"file\", and fill both in every row.");
            } else if (file.contains("\uFFFD")) {
                throw new InvalidInputException(place + ": the text is not in UTF-8. Save the table as CSV UTF-8.");
            }
            subjects.computeIfAbsent(TextRows.normalised(subject), key -> new ArrayList<>())
                    .add(new Entry(row.cell(column(header, RUN)), existing(place, base, file)));
        }
        return ordered(table, subjects);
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

    private static int column(List<String> header, Pattern name) {
        for (int c = 0; c < header.size(); c++) {
            if (name.matcher(header.get(c)).matches()) {
                return c;
            }
        }
        return -1;
    }
}
