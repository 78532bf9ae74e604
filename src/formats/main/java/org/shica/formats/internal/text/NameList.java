package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.text.TextRows.Row;

/** Reads channel names: one a line, all on one line, or a table's column "name", as in a BIDS channels.tsv. */
public final class NameList {
    private static final Pattern HEADING =
            Pattern.compile("(?i)((channel|ch)[ _]?)?(name|label)s?|channels?|electrodes?|regions?");

    private NameList() {}

    /** Returns the names in order. */
    public static List<String> read(Path file) {
        char found = Dialect.ofWords(file);
        List<Row> lines = TextRows.read(file, found == ' ' ? '\t' : found);
        // Names such as "MEG 0113" hold spaces, unless all stand on one line.
        List<Row> rows = lines.size() > 1 ? lines : TextRows.read(file, found);
        List<String> names = rows.size() == 1 ? rows.get(0).cells() : column(rows);
        if (names.isEmpty()) {
            throw new InvalidInputException(file + " lists no channel names. Write one name a line.");
        }
        return names.stream()
                .filter(name -> !name.isEmpty())
                .map(TextRows::normalised)
                .toList();
    }

    private static List<String> column(List<Row> rows) {
        for (int r = 0; r < rows.size(); r++) {
            for (int c = 0; c < rows.get(r).cells().size(); c++) {
                if (HEADING.matcher(rows.get(r).cell(c)).matches()) {
                    return cells(rows.subList(r + 1, rows.size()), c);
                }
            }
        }
        boolean numbered = rows.stream()
                .allMatch(row -> row.cells().size() > 1 && row.cell(0).matches("\\d*"));
        return cells(rows, numbered ? 1 : 0);
    }

    private static List<String> cells(List<Row> rows, int column) {
        return rows.stream().map(row -> row.cell(column)).toList();
    }
}
