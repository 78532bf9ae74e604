package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.text.TextLines.Line;

/** What the first lines of a table tell: its dialect, its width, its header, and where its numbers start. */
final class TableHead {
    private static final int MAX_LINES = 200;
    private static final int MAX_CHARACTERS = 1 << 22;
    private static final Pattern NUMBER_WITH_UNIT =
            Pattern.compile("[-+$\u20AC(]*[\\d.,]+([eE][-+]?\\d+)? ?[%a-zA-Z\u00B5\u03BC)]{0,3}");

    private static final Pattern UNIT =
            Pattern.compile("[(\\[]?([mun\\u00B5\\u03BC]V|fT(/c?m)?|a\\.u\\.|%)[)\\]]?|\\[[^]]*]|:?-+:?");

    private final Path file;
    private final List<Line> lines = new ArrayList<>();
    private final List<List<String>> rows = new ArrayList<>();
    private final Dialect dialect;
    private final NumberCell number;
    private final BitSet filled = new BitSet();
    private final BitSet numeric = new BitSet();
    private @Nullable Line comment;
    private int width;
    private int start;

    TableHead(Path file, TextLines text) {
        this.file = file;
        readLines(text);
        dialect = Dialect.ofNumbers(lines);
        number = new NumberCell(dialect.decimalMark());
        for (Line line : lines) {
            rows.add(dialect.split(line.text()));
        }
        surveyColumns();
        while (start < rows.size() && !isData(rows.get(start))) {
            start++;
        }
        if (start + 1 < rows.size() && numbersTheColumns(rows.get(start), rows.get(start + 1))) {
            start++;
        }
    }

    boolean isEmpty() {
        return lines.isEmpty();
    }

    boolean hasNumbers() {
        return start < rows.size();
    }

    Dialect dialect() {
        return dialect;
    }

    int width() {
        return width;
    }

    /** Returns the cells that a row must have; empty ones after them may be left off. */
    int leastWidth() {
        return filled.length();
    }

    /** Returns whether a column holds words, such as dates or row names. */
    boolean isLabel(int column) {
        return filled.get(column) && !numeric.get(column);
    }

    /** Returns the lines already read that belong to the data. */
    List<Line> dataLines() {
        return lines.subList(start, lines.size());
    }

    /** Returns a name for each column, or nothing. NumPy writes its header as a comment. */
    List<String> header() {
        for (int r = start - 1; r >= 0; r--) {
            List<String> names = asHeader(rows.get(r));
            if (!names.isEmpty()) {
                return names;
            }
        }
        requireNoMisfitHeader();
        return comment == null || start > 0
                ? List.of()
                : asHeader(dialect.split(comment.text().replaceFirst("^\\s*[#%/]+\\s*", "")));
    }

    /** Returns whether a row is mostly numbers, where the table has numbers. */
    boolean isData(List<String> row) {
        int numbers = 0;
        int words = 0;
        for (int c = 0; c < row.size(); c++) {
            if (number.parse(row.get(c)) || row.get(c).equalsIgnoreCase("nan")) {
                numbers++;
            } else if (!NumberCell.isMissing(row.get(c)) && (!isLabel(c) || row.size() < leastWidth())) {
                words++;
            }
        }
        boolean complete = row.size() >= leastWidth()
                && !row.get(Math.max(0, leastWidth() - 1)).isEmpty();
        return numbers > 0 && (words == 0 || numbers > words + 1 || (complete && numbers >= words));
    }

    private void readLines(TextLines text) {
        long characters = 0;
        while (lines.size() < MAX_LINES && (characters < MAX_CHARACTERS || lines.size() < 4)) {
            Line line = text.next(true);
            if (line == null) {
                return;
            } else if (!line.comment()) {
                lines.add(line);
                characters += line.text().length();
            } else if (lines.isEmpty()) {
                comment = line;
            }
        }
    }

    /** Judges by the later rows with numbers, since titles and headers come first. */
    private void surveyColumns() {
        List<List<String>> body = new ArrayList<>();
        for (List<String> row : rows.subList(rows.size() / 2, rows.size())) {
            if (row.stream().anyMatch(number::parse)) {
                body.add(row);
            }
        }
        width = Dialect.usualWidth(body);
        for (List<String> row : body) {
            for (int c = 0; c < width && row.size() == width; c++) {
                String cell = row.get(c);
                if (!numeric.get(c) && !cell.isEmpty()) {
                    filled.set(c);
                    // A number with a unit must be refused, not left out as a label.
                    numeric.set(
                            c,
                            number.parse(cell)
                                    || NumberCell.isMissing(cell)
                                    || (c > 0 && NUMBER_WITH_UNIT.matcher(cell).matches()));
                }
            }
        }
    }

    /** Pandas heads unnamed columns 0, 1, 2..., and atlases number their regions. */
    private boolean numbersTheColumns(List<String> row, List<String> next) {
        int count = 0;
        double previous = -1;
        boolean consecutive = true;
        for (String cell : row.subList(number.parse(row.get(0)) ? 0 : 1, row.size())) {
            if (!number.parse(cell) || number.marked() || number.lastPlace() != 0 || number.value() <= previous) {
                return false;
            }
            consecutive &= count++ == 0 ? number.value() <= 1 : number.value() == previous + 1;
            previous = number.value();
        }
        boolean decimalsFollow = next.stream().skip(1).allMatch(cell -> number.parse(cell) && number.marked());
        return consecutive
                ? count >= 4 || (count >= 2 && (decimalsFollow || row.get(0).isEmpty()))
                : count >= 3 && decimalsFollow;
    }

    private List<String> asHeader(List<String> row) {
        List<String> names = new ArrayList<>();
        // R writes no name above its row names.
        if (row.size() == leastWidth() - 1 && startsWithRowNames()) {
            names.add("");
        }
        row.forEach(name -> names.add(Dialect.normalised(name)));
        while (names.size() > width && names.get(names.size() - 1).isEmpty()) {
            names.remove(names.size() - 1);
        }
        while (names.size() < width) {
            names.add("");
        }
        int first = filled.nextSetBit(0);
        List<String> needed = filled.stream()
                .filter(c -> c > first || filled.cardinality() == 1)
                .mapToObj(names::get)
                .toList();
        boolean unitsRow = (needed.size() > 1 && new HashSet<>(needed).size() == 1)
                || needed.stream().allMatch(UNIT.asMatchPredicate());
        return names.size() == width && !needed.contains("") && !unitsRow ? names : List.of();
    }

    private boolean startsWithRowNames() {
        return isLabel(0)
                || (start + 1 < rows.size() && List.of("01", "12").contains(firstCell(start) + firstCell(start + 1)));
    }

    private String firstCell(int row) {
        return rows.get(row).isEmpty() ? "" : rows.get(row).get(0);
    }

    /** Decimal commas between commas double the cells, and only a header can show it. */
    private void requireNoMisfitHeader() {
        if (start > 0
                && dialect.delimiter() == ','
                && !lines.get(start).text().contains(".")
                && 2 * rows.get(start - 1).size() == width) {
            throw new InvalidInputException(file + ", line " + lines.get(start).number() + ": the row "
                    + Failures.quote(lines.get(start).text())
                    + " has twice the cells of the line above it, so its commas"
                    + " may be decimal commas. Save the file with decimal points, or with a name for each column.");
        }
    }
}
