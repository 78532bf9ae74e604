package org.shica.formats.internal.text;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Rounding;
import org.shica.formats.internal.signal.Segments;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Values;
import org.shica.formats.internal.text.TextLines.Line;

/** Reads a table of numbers into memory, and leaves out its index, its times and its labels. */
public final class TextFile {
    private static final Pattern SUMMARY_ROW = Pattern.compile("(?i)(grand )?(total|sum|mean|average)s?:?");

    private final Path file;
    private final TableHead head;
    private final boolean rowsAreSamples;
    private final ReadWarnings remarks;
    private final NumberCell number;
    private final MemoryBytes values;
    private final Series[] columns;
    private final List<Series> rows = new ArrayList<>();
    private final List<String> rowNames = new ArrayList<>();
    private final double[] row;
    private long rowCount;
    private boolean gap;
    private @Nullable Line footer;
    private String thousandsExample = "";
    private boolean sawWhole;
    private boolean sawPlainDecimal;

    private TextFile(Path file, TableHead head, boolean rowsAreSamples, ReadWarnings remarks) {
        this.file = file;
        this.head = head;
        this.rowsAreSamples = rowsAreSamples;
        this.remarks = remarks;
        number = new NumberCell(head.dialect().decimalMark());
        values = new MemoryBytes(file.toString());
        row = new double[head.width()];
        columns = new Series[head.width()];
        Arrays.setAll(columns, c -> new Series());
    }

    /** Reads the file. */
    public static Recording read(Path file, boolean rowsAreSamples, ReadWarnings remarks) {
        try (TextLines lines = new TextLines(file)) {
            TableHead head = new TableHead(file, lines);
            if (head.isEmpty() || !head.hasNumbers() || head.width() == 0) {
                throw new InvalidInputException(file
                        + (head.isEmpty()
                                ? " is empty. Give a file with data."
                                : " holds no rows of numbers. Leave it out or, if it lists channels, give it"
                                        + " with --channel-names."));
            }
            TextFile table = new TextFile(file, head, rowsAreSamples, remarks);
            head.dataLines().forEach(table::add);
            for (Line line = lines.next(true); line != null; line = lines.next(true)) {
                if (!line.comment()) {
                    table.add(line);
                }
            }
            table.requireClearDecimals();
            return rowsAreSamples ? table.columnsAsChannels() : table.rowsAsChannels();
        }
    }

    /** Returns whether a file has lines but no numbers, as notes and lists of names do. */
    public static boolean isProse(Path file) {
        try (TextLines lines = new TextLines(file)) {
            Line first = lines.next(false);
            if (first == null
                    || first.text().stripLeading().chars().allMatch(c -> "0123456789.eE+-,; \t".indexOf(c) >= 0)) {
                return false;
            }
        }
        try (TextLines lines = new TextLines(file)) {
            return !new TableHead(file, lines).hasNumbers();
        }
    }

    private void add(Line line) {
        List<String> cells = head.dialect().split(line.text());
        int used = cells.size();
        while (used > 0 && cells.get(used - 1).isEmpty()) {
            used--;
        }
        if (used == 0) {
            gap = rowCount > 0;
        } else if (isFooter(cells, used)) {
            footer = footer == null ? line : footer;
        } else if (footer != null) {
            throw fault(
                    footer,
                    Failures.quote(footer.text()) + " stands between rows of numbers. Remove it, or start it with #.");
        } else if (used > row.length || cells.size() < head.leastWidth()) {
            throw fault(
                    line,
                    "it has " + cells.size() + " cells, but other rows have " + head.leastWidth()
                            + ". Give every row a value for each column.");
        } else {
            addRow(line, cells);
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

    private void addRow(Line line, List<String> cells) {
        if (gap) {
            remarks.note(file, "passed over rows whose cells are all empty.");
            gap = false;
        }
        Series across = rowsAreSamples ? null : new Series();
        for (int c = 0; c < row.length; c++) {
            String cell = c < cells.size() && !head.isLabel(c) ? cells.get(c) : "";
            if (number.parse(cell)) {
                row[c] = number.value();
                columns[c].add(number);
                watchDecimals(cell);
                if (across != null && c > 0) {
                    across.add(number);
                }
            } else if (NumberCell.isMissing(cell)) {
                row[c] = Double.NaN;
                columns[c].addMissing(cell);
            } else {
                throw fault(
                        line,
                        Failures.quote(cell) + " in column " + (c + 1)
                                + " is not a number. Write plain numbers, all with a decimal "
                                + (head.dialect().decimalMark() == '.' ? "point" : "comma")
                                + " and without units or thousands separators.");
            }
        }
        if (across != null) {
            rows.add(across);
            rowNames.add(head.isLabel(0) ? Dialect.normalised(cells.get(0)) : "");
        }
        values.append(Values.encode(row, 0, row.length));
        rowCount++;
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
            throw new InvalidInputException(
                    file + " is ambiguous: " + Failures.quote(thousandsExample) + " may have three decimals or a"
                            + " thousands separator. Save it with"
                            + " decimal points, commas between the"
                            + " cells, and no thousands"
                            + " separators.");
        }
    }

    private Recording columnsAsChannels() {
        List<String> header = head.header();
        List<String> names = IntStream.range(0, row.length)
                .mapToObj(c -> header.isEmpty() ? "" : header.get(c))
                .toList();
        List<Integer> kept = new ArrayList<>();
        double rate = Double.NaN;
        for (int c = 0; c < row.length; c++) {
            String column = names.get(c).isEmpty() ? "column " + (c + 1) : "the column " + Failures.quote(names.get(c));
            boolean unnamedIndex = !header.isEmpty() && names.get(c).isEmpty() && !columns[c].blank();
            if (head.isLabel(c)) {
                remarks.note(file, "left out " + column + ", which holds text.");
            } else if (unnamedIndex || columns[c].isClock(names.get(c), kept.isEmpty())) {
                remarks.note(file, "left out " + column + ", which is an index or a time.");
                rate = Double.isNaN(rate) ? columns[c].samplingRate(names.get(c)) : rate;
            } else if (!columns[c].blank() || !names.get(c).isEmpty()) {
                kept.add(c);
            }
        }
        Signal signal = Signal.multiplexed(numbers(), 0, row.length, rowCount);
        return recording("samples-by-channels", signal, Arrays.asList(columns), names, kept, rate);
    }

    /** The numbers of an index column are skipped by starting each channel one cell later. */
    private Recording rowsAsChannels() {
        List<String> header = head.header();
        boolean indexed = head.isLabel(0)
                || (header.isEmpty()
                        ? columns[0].isClock("", false)
                        : header.get(0).isEmpty() || Series.isClockName(header.get(0)));
        int first = indexed ? 1 : 0;
        List<Integer> kept = new ArrayList<>();
        for (int r = 0; r < rows.size(); r++) {
            if (rows.get(r).isClock(rowNames.get(r), kept.isEmpty())) {
                remarks.note(file, "left out row " + (r + 1) + " of the numbers, which is an index or a time.");
            } else {
                kept.add(r);
            }
        }
        if (indexed && !head.isLabel(0)) {
            remarks.note(file, "left out column 1, which is an index.");
        }
        long[] offsets = Signal.evenOffsets(file.toString(), rowCount, (long) Double.BYTES * row.length);
        Segments samples = Segments.one((long) first * Double.BYTES, head.leastWidth() - first);
        Signal signal = new Signal(numbers(), offsets, Double.BYTES, samples, Calibration.NONE);
        return recording("channels-by-samples", signal, rows, rowNames, kept, Double.NaN);
    }

    private Recording recording(
            String layout, Signal all, List<Series> series, List<String> names, List<Integer> kept, double rate) {
        if (footer != null) {
            remarks.note(file, "left out the text after the numbers, from line " + footer.number() + " on.");
        }
        Signal signal = all.select(kept.stream().mapToInt(Integer::intValue).toArray());
        Rounding rounding = new Rounding(
                kept.stream().allMatch(c -> series.get(c).singlePrecision()),
                kept.stream().mapToDouble(c -> series.get(c).step()).toArray());
        boolean numbered = IntStream.range(0, kept.size())
                .allMatch(k -> names.get(kept.get(k)).equals(Integer.toString(k)));
        boolean named = !numbered && kept.stream().noneMatch(c -> names.get(c).isEmpty());
        List<Channel> channels =
                named ? kept.stream().map(c -> Channel.of(names.get(c), "", "")).toList() : List.of();
        return new Recording(
                List.of(signal),
                channels,
                rounding,
                new Recording.Origin("text", "", layout, "text"),
                Timing.continuous(signal.samples(), rate),
                null);
    }

    private Numbers numbers() {
        return new Numbers(values, NumberType.FLOAT64, ByteOrder.LITTLE_ENDIAN);
    }

    private InvalidInputException fault(Line line, String cause) {
        return new InvalidInputException(file + ", line " + line.number() + ": " + cause);
    }
}
