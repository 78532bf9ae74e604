package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.text.TextLines.Line;

/** Reads channel names: one a line, all on one line, or a table's column "name", as in a BIDS channels.tsv. */
public final class NameList {
    private static final Pattern HEADING =
            Pattern.compile("(?i)((channel|ch)[ _]?)?(name|label)s?|channels?|electrodes?|regions?");

    private NameList() {}

    /** Returns the names in order. */
    public static List<String> read(Path file) {
        List<Line> lines = TextLines.rows(file);
        Dialect found = Dialect.ofWords(lines);
        // Names such as "MEG 0113" hold spaces.
        Dialect dialect = lines.size() > 1 && found.delimiter() == ' ' ? new Dialect('\t', '.') : found;
        List<List<String>> rows = lines.stream()
                .map(line -> dialect.split(line.text()))
                .filter(row -> !String.join("", row).isEmpty())
                .toList();
        List<String> names = rows.size() == 1 ? rows.get(0) : column(rows);
        if (names.isEmpty()) {
            throw new InvalidInputException(file + " lists no channel names. Write one name a line.");
        }
        return names.stream()
                .filter(name -> !name.isEmpty())
                .map(Dialect::normalised)
                .toList();
    }

    private static List<String> column(List<List<String>> rows) {
        for (int r = 0; r < rows.size(); r++) {
            for (int c = 0; c < rows.get(r).size(); c++) {
                if (HEADING.matcher(rows.get(r).get(c)).matches()) {
                    return cells(rows.subList(r + 1, rows.size()), c);
                }
            }
        }
        boolean numbered =
                rows.stream().allMatch(row -> row.size() > 1 && row.get(0).matches("\\d*"));
        return cells(rows, numbered ? 1 : 0);
    }

    private static List<String> cells(List<List<String>> rows, int column) {
        return rows.stream()
                .map(row -> column < row.size() ? row.get(column) : "")
                .toList();
    }
}
