package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.text.TextRows.Row;

/**
 * Any table that is not a recording: confounds, events, participants, runs. A column that it lacks has the index -1,
 * and reads as missing.
 *
 * @param header a name for each column; empty for one that has none, such as an index
 * @param rows those under the header, without comments and empty ones
 */
public record NamedTable(Path file, char delimiter, List<String> header, List<Row> rows) {
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

    /** A rule under the header, or units that change nothing. */
    private static final Pattern UNDERLINE = Pattern.compile("[(\\[]?(:?-+:?|s|sec|seconds|years)?[)\\]]?");

    /** A column's name for messages, and what tells its heading. */
    public record Column(String name, Predicate<String> heads) {
        /** Accepts the headings that match a regex once they are in lower case, and down to letters and digits. */
        public static Column like(String name, String regex) {
            Predicate<String> matches = Pattern.compile(regex).asMatchPredicate();
            return new Column(name, heading -> matches.test(key(heading)));
        }

        /** Accepts this name in any case, and with any punctuation: "Trial Type" is trial_type. */
        public static Column named(String name) {
            return key(name).isEmpty() ? new Column(name, name::equals) : like(name, key(name));
        }
    }

    /** Reads a table whose header has these columns. A file with no text gives a table with no rows. */
    public static NamedTable read(Path file, Column... wanted) {
        return find(file, wanted).orElseGet(() -> {
            NamedTable plain = headless(file, List.of());
            if (plain.rows.isEmpty()) {
                return plain;
            }
            int width = Dialect.usualWidth(plain.rows);
            List<String> first = plain.rows.stream()
                    .map(Row::cells)
                    .filter(cells -> cells.size() >= width && filled(cells) >= width - 1)
                    .findFirst()
                    .orElse(plain.rows.get(0).cells());
            Column lacking = Arrays.stream(wanted)
                    .filter(column -> first.stream().noneMatch(column.heads))
                    .findFirst()
                    .orElse(wanted[0]);
            throw new InvalidInputException(file + " has no column " + Failures.quote(lacking.name)
                    + ". Its columns are " + Failures.list(first) + ". Name them in a row above the values.");
        });
    }

    /** Reads a table if a row names these columns. That row tells the delimiter, and what stands above it is a title. */
    public static Optional<NamedTable> find(Path file, Column... wanted) {
        for (char delimiter : Dialect.DELIMITERS) {
            Optional<Row> header = headerAmong(TextRows.head(file, delimiter), wanted, 2);
            if (header.isPresent()) {
                return Optional.of(under(file, delimiter, header.get()));
            }
        }
        return headerAmong(TextRows.head(file, '\t'), wanted, 1).map(header -> under(file, '\t', header));
    }

    /** Reads a table of numbers whose columns may have any names. Its header is found as a recording's is. */
    public static NamedTable ofNumbers(Path file) {
        TableHead head = new TableHead(file, Optional.of(true), isTabbed(file) ? List.of('\t') : Dialect.DELIMITERS);
        if (!head.hasNumbers() || head.header().isEmpty()) {
            throw new InvalidInputException(
                    file + " holds no table of numbers. Give each column a name, and rows of numbers under it.");
        }
        long line = head.data().get(0).number();
        NamedTable table = under(file, head.dialect().delimiter(), new Row(line - 1, head.header()));
        for (Row row : table.rows) {
            if (row.cells().size() < head.leastWidth()) {
                throw table.fault(row, "it has fewer cells than the header. Write n/a where a value is unknown");
            }
        }
        return table;
    }

    /** Reads every row of a table, as if it had this header. */
    public static NamedTable headless(Path file, List<String> header) {
        char delimiter = Dialect.ofWords(file);
        return new NamedTable(file, delimiter, header, TextRows.read(file, delimiter));
    }

    /** Returns the table with some of its rows. */
    public NamedTable with(List<Row> chosen) {
        return new NamedTable(file, delimiter, header, chosen);
    }

    /** Returns the columns' names. */
    public List<String> names() {
        return header.stream().filter(name -> !name.isEmpty()).toList();
    }

    /** Returns the index of the column of this very name, or else of the first whose heading fits. */
    public int indexOf(Column column) {
        int exact = header.indexOf(TextRows.normalised(column.name));
        if (exact != header.lastIndexOf(TextRows.normalised(column.name))) {
            throw new InvalidInputException(file + " has two columns named " + column.name + ". Rename one.");
        }
        return exact >= 0
                ? exact
                : IntStream.range(0, header.size())
                        .filter(c -> column.heads.test(header.get(c)))
                        .findFirst()
                        .orElse(-1);
    }

    /** Returns a column's cells, of which the missing ones are empty. */
    public List<String> words(int column) {
        return rows.stream()
                .map(row -> row.cell(column))
                .map(cell -> NumberCell.isMissing(cell) ? "" : cell)
                .toList();
    }

    /** Returns a column's words with one spelling for each, and tells {@code notes} of those that had several. */
    public List<String> labels(int column, Consumer<String> notes) {
        return Labels.unified(words(column), notes);
    }

    /** Returns whether a column is meant to hold numbers: most of its cells do, or more kinds than two groups have. */
    public boolean holdsNumbers(int column) {
        List<String> known =
                words(column).stream().filter(cell -> !cell.isEmpty()).toList();
        List<String> numbers =
                known.stream().filter(new NumberCell(decimalMark(known))::parse).toList();
        return 2 * numbers.size() > known.size() || numbers.stream().distinct().count() > 2;
    }

    /** Returns a column's numbers, of which the missing ones are NaN. Any other cell is refused. */
    public double[] numbers(int column) {
        List<String> cells = words(column);
        char mark = decimalMark(cells);
        NumberCell number = new NumberCell(mark);
        double[] values = new double[cells.size()];
        int grouped = -1;
        boolean whole = false;
        for (int r = 0; r < values.length; r++) {
            if (cells.get(r).isEmpty()) {
                values[r] = Double.NaN;
            } else if (number.parse(cells.get(r)) && Double.isFinite(number.value())) {
                values[r] = number.value();
                grouped = grouped < 0 && number.couldBeThousands() ? r : grouped;
                whole |= !number.marked() && number.significantDigits() > 0;
            } else {
                throw fault(
                        r,
                        column,
                        "is not a number. Write a plain one, with a decimal " + (mark == '.' ? "point" : "comma")
                                + " if it needs one, or n/a if it is unknown");
            }
        }
        if (grouped >= 0
                && (mark == ',' || delimiter == ';')
                && !showsDecimals(mark)
                && (whole || showsDecimals(mark == ',' ? '.' : ','))) {
            throw fault(
                    grouped,
                    column,
                    "may have three decimals or a thousands separator. Save the table with decimal points, commas or"
                            + " tabs between the cells, and no thousands separators");
        }
        return values;
    }

    /** Returns the error for a row. */
    public InvalidInputException fault(Row row, String causeAndRemedy) {
        return new InvalidInputException(file + ", line " + row.number() + ": " + causeAndRemedy + ".");
    }

    private InvalidInputException fault(int row, int column, String causeAndRemedy) {
        return fault(
                rows.get(row),
                Failures.quote(rows.get(row).cell(column)) + " under " + header.get(column) + " " + causeAndRemedy);
    }

    /** Returns whether some cell has this mark where it cannot separate thousands. */
    private boolean showsDecimals(char mark) {
        NumberCell number = new NumberCell(mark);
        return rows.stream()
                .flatMap(row -> row.cells().stream())
                .anyMatch(cell -> number.parse(cell) && number.marked() && !number.couldBeThousands());
    }

    private static char decimalMark(List<String> cells) {
        long commas = cells.stream().filter(new NumberCell(',')::parse).count();
        return commas > cells.stream().filter(new NumberCell('.')::parse).count() ? ',' : '.';
    }

    /** Decimal commas split a row into more numbers than tabs do, and make two columns under a single name. */
    private static boolean isTabbed(Path file) {
        if (Dialect.ofWords(file) == '\t') {
            return true;
        }
        List<String> lines =
                TextRows.head(file, '\t').stream().map(row -> row.cell(0)).toList();
        return lines.size() > 1
                && !lines.get(0).contains(",")
                && lines.stream().skip(1).allMatch(line -> line.matches("[^\\s,;|]*(,\\d[^\\s,;|]*)?"));
    }

    /** A title may use the columns' names too, so a header that is as wide as the rows under it comes first. */
    private static Optional<Row> headerAmong(List<Row> head, Column[] wanted, int leastWidth) {
        int width = Dialect.usualWidth(head);
        return head.stream()
                .filter(row -> row.cells().size() >= leastWidth)
                .filter(row -> !row.isComment() || row.cells().size() == width)
                .filter(row -> Arrays.stream(wanted)
                        .allMatch(column -> row.cells().stream().anyMatch(column.heads)))
                .min(Comparator.comparing(
                        row -> row.cells().size() != width || filled(row.cells()) < Math.max(leastWidth, width - 1)));
    }

    private static NamedTable under(Path file, char delimiter, Row heading) {
        List<Row> rows = new ArrayList<>(TextRows.read(file, delimiter));
        rows.removeIf(row -> row.number() <= heading.number());
        if (!rows.isEmpty() && rows.get(0).cells().stream().allMatch(UNDERLINE.asMatchPredicate())) {
            rows.remove(0);
        }
        List<String> header = new ArrayList<>();
        // R writes no name above the numbers of its rows.
        if (IntStream.range(0, rows.size())
                .allMatch(r -> rows.get(r).cells().size() == heading.cells().size() + 1
                        && !rows.get(r).cell(heading.cells().size()).isEmpty()
                        && rows.get(r).cell(0).equals(Integer.toString(r + 1)))) {
            header.add("");
        }
        heading.cells().forEach(name -> header.add(TextRows.normalised(name)));
        NamedTable table = new NamedTable(
                file, delimiter, Collections.unmodifiableList(header), Collections.unmodifiableList(rows));
        for (Row row : rows) {
            if (row.cells().stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
                throw table.fault(
                        row,
                        "it has more cells than the header. Give every column a name, and put a cell that holds the"
                                + " delimiter in quotation marks");
            } else if (row.cells().equals(heading.cells())) {
                throw table.fault(row, "the header is repeated. Remove it");
            }
        }
        return table;
    }

    private static long filled(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    private static String key(String heading) {
        return PUNCTUATION.matcher(Labels.key(heading)).replaceAll("");
    }
}
