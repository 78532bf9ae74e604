package org.shica.formats.internal.text;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Values;
import org.shica.formats.internal.text.TextRows.Row;

/** Parses the rows of a table into doubles, row after row, with NaN for a missing value and for a label. */
final class TableBody {
    private static final Pattern SUMMARY_ROW = Pattern.compile("(?i)(grand )?(total|sum|mean|average)s?:?");
    private static final Pattern CONDITION = Pattern.compile("(?i)condition|trial_type");

    final Numbers numbers;
    final List<Series> columns;

    /** Where rows are channels, one for each row, without its first cell. */
    final List<Series> rows = new ArrayList<>();

    /** Each row's condition, if a column gives it. */
    final List<String> conditions = new ArrayList<>();

    private final Path file;
    private final TableHead head;
    private final boolean rowsAreSamples;
    private final NumberCell number;
    private final MemoryBytes memory;
    private final double[] values;
    private final int conditionColumn;
    private final List<Row> emptyRows = new ArrayList<>();
    private @Nullable Row footer;
    private boolean sawEmptyRow;
    private String thousandsExample = "";
    private boolean sawWhole;
    private boolean sawPlainDecimal;

    TableBody(Path file, TableHead head, boolean rowsAreSamples, ReadWarnings remarks) {
        this.file = file;
        this.head = head;
        this.rowsAreSamples = rowsAreSamples;
        number = new NumberCell(head.dialect().decimalMark());
        memory = new MemoryBytes(file.toString());
        numbers = new Numbers(memory, NumberType.FLOAT64, ByteOrder.LITTLE_ENDIAN);
        values = new double[head.width()];
        List<String> header = head.header();
        columns = IntStream.range(0, values.length)
                .mapToObj(c -> new Series(header.isEmpty() ? "" : header.get(c)))
                .toList();
        conditionColumn = header.indexOf(
                header.stream().filter(CONDITION.asMatchPredicate()).findFirst().orElse("condition"));

        // The head's last row may hold a quotation mark that is never closed, so it is read again.
        List<Row> known = head.data();
        known.subList(0, known.size() - 1).forEach(this::add);
        int skipped = Math.toIntExact(known.get(known.size() - 1).number() - 1);
        // A condition's first letter outside ASCII may come late.
        int judged = conditionColumn >= 0 ? TextRows.LABELLED_BYTES : TextRows.HEAD_BYTES;
        TextRows.scan(file, head.dialect().delimiter(), judged, false, skipped, row -> {
            if (!row.isComment()) {
                add(row);
            }
            return true;
        });
        if (sawEmptyRow) {
            addEmptyRows();
        }
        if (footer != null) {
            remarks.note(file, "left out the text after the numbers, from line " + footer.number() + " on.");
        }
        requireClearDecimals();
    }

    /** Returns the empty rows after the last numbers, which are left out unless others stand among the samples. */
    int emptyTail() {
        return emptyRows.size();
    }

    long rowCount() {
        return memory.size() / Double.BYTES / values.length;
    }

    private void add(Row row) {
        List<String> cells = row.cells();
        int used = cells.size();
        while (used > 0 && cells.get(used - 1).isEmpty()) {
            used--;
        }
        if (used == 0 || (used == 1 && head.isLabel(0) && head.isMissing(row) && isFooter(cells, used))) {
            if (rowsAreSamples && footer == null && head.isMissing(row)) {
                emptyRows.add(row);
            }
        } else if (isFooter(cells, used)) {
            footer = footer == null ? row : footer;
        } else if (footer != null) {
            throw fault(
                    footer,
                    Failures.quote(head.dialect().text(footer))
                            + " stands between rows of numbers. Remove it, or start it with #.");
        } else if (used > values.length || cells.size() < head.leastWidth()) {
            throw fault(
                    row,
                    "it has " + cells.size() + " cells, but other rows have " + head.leastWidth()
                            + ". Give every row a value for each column.");
        } else {
            addEmptyRows();
            addRow(row);
        }
    }

    /** A short line that starts like a number may be a row that was cut off, which must not pass as a remark. */
    private boolean isFooter(List<String> cells, int used) {
        String first = cells.get(0);
        if (number.parse(first)
                || NumberCell.isMissing(first)
                || (!head.isLabel(0) && !Character.isLetter(first.charAt(0)) && first.length() < 3)) {
            return false;
        }
        return SUMMARY_ROW.matcher(first).matches()
                || (!Character.isDigit(first.charAt(0))
                        && !head.isData(cells.subList(0, used))
                        && (used < head.leastWidth() || !head.isLabel(0)));
    }

    private void addEmptyRows() {
        sawEmptyRow |= !emptyRows.isEmpty();
        emptyRows.forEach(this::addRow);
        emptyRows.clear();
    }

    private void addRow(Row row) {
        Series across = rowsAreSamples ? null : new Series(head.isLabel(0) ? TextRows.normalised(row.cell(0)) : "");
        for (int c = 0; c < values.length; c++) {
            String cell = head.isLabel(c) ? "" : row.cell(c);
            if (number.parse(cell)) {
                values[c] = number.value();
                columns.get(c).add(number);
                watchDecimals(cell);
                if (across != null && c > 0) {
                    across.add(number);
                }
            } else if (NumberCell.isMissing(cell)) {
                values[c] = Double.NaN;
                columns.get(c).addMissing(cell);
            } else {
                throw fault(
                        row,
                        Failures.quote(cell) + " in column " + (c + 1)
                                + " is not a number. Write plain numbers, all with a decimal "
                                + (head.dialect().decimalMark() == '.' ? "point" : "comma")
                                + " and without units or thousands separators.");
            }
        }
        if (across != null) {
            rows.add(across);
        } else if (conditionColumn >= 0) {
            conditions.add(row.cell(conditionColumn).intern());
        }
        memory.append(Values.encode(values, 0, values.length));
    }

    private void watchDecimals(String cell) {
        if (number.couldBeThousands()) {
            thousandsExample = cell;
        } else if (number.marked()) {
            sawPlainDecimal = true;
        } else {
            sawWhole |= number.significantDigits() > 0;
        }
    }

    private void requireClearDecimals() {
        boolean european = head.dialect().decimalMark() == ',' || head.dialect().delimiter() == ';';
        if (european && sawWhole && !sawPlainDecimal && !thousandsExample.isEmpty()) {
            throw new InvalidInputException(file + " is ambiguous: " + Failures.quote(thousandsExample)
                    + " may have three decimals or a thousands separator. Save it with decimal points, commas between"
                    + " the cells, and no thousands separators.");
        }
    }

    private InvalidInputException fault(Row row, String cause) {
        return new InvalidInputException(file + ", line " + row.number() + ": " + cause);
    }
}
