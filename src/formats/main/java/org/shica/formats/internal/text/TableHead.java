package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.text.TextRows.Row;

/** What the first lines of a table tell: its dialect, its width, its header, and where its samples start. */
final class TableHead {
    /** Below this chance, a first row of whole numbers is no coincidence. */
    private static final double CERTAIN = 1e-4;

    private static final double DOUBTFUL = 1e-2;

    /** This many columns tell how often a number is whole. Every row is asked, since the first may be all zeros. */
    private static final int ENOUGH_COLUMNS = 32;

    private static final Pattern NUMBER_WITH_UNIT =
            Pattern.compile("[-+$\u20AC(]*[\\d.,]+([eE][-+]?\\d+)? ?[%a-zA-Z\u00B5\u03BC)]{0,3}");
    private static final Pattern UNIT =
            Pattern.compile("[(\\[]?([mun\u00B5\u03BC]V|fT(/c?m)?|a\\.u\\.|%)[)\\]]?|\\[[^]]*]|:?-+:?");

    private final Path file;
    private final List<Row> rows;
    private final Dialect dialect;
    private final NumberCell number;
    private final BitSet filled = new BitSet();
    private final BitSet numeric = new BitSet();
    private int width;
    private int start;

    /** {@code hasHeader} settles whether a first row of numbers names the columns. */
    TableHead(Path file, Optional<Boolean> hasHeader) {
        this(file, hasHeader, Dialect.DELIMITERS);
    }

    TableHead(Path file, Optional<Boolean> hasHeader, List<Character> delimiters) {
        this.file = file;
        dialect = Dialect.ofNumbers(file, delimiters);
        rows = dialect.head().stream().filter(row -> !row.isComment()).toList();
        number = new NumberCell(dialect.decimalMark());
        surveyColumns();
        while (start < rows.size() && !isData(rows.get(start).cells())) {
            start++;
        }
        if (start + 1 < rows.size()
                && hasHeader.map(has -> has && namesAbove().isEmpty()).orElseGet(this::numbersTheColumns)) {
            start++;
            return;
        }
        while (start > 0 && hasNumbers() && isMissing(rows.get(start - 1))) {
            start--;
        }
    }

    boolean isEmpty() {
        return rows.stream().allMatch(Row::isEmpty);
    }

    boolean hasNumbers() {
        return start < rows.size() && width > 0;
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

    /** Returns the rows of the head from the first sample on. */
    List<Row> data() {
        return rows.subList(start, rows.size());
    }

    /** Returns a name for each column, or nothing. */
    List<String> header() {
        List<String> names = namesAbove();
        Row first = rows.get(start);
        // Decimal commas between commas double the cells, and only a header can show it.
        if (names.isEmpty()
                && start > 0
                && dialect.delimiter() == ','
                && !dialect.text(first).contains(".")
                && 2 * rows.get(start - 1).cells().size() == width) {
            throw new InvalidInputException(file + ", line " + first.number() + ": the row "
                    + Failures.quote(dialect.text(first)) + " has twice the cells of the line above it, so its commas"
                    + " may be decimal commas. Save the file with decimal points, or with a name for each column.");
        }
        return names;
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

    /** Returns whether a row is a sample with every value missing. Stray white space is none. */
    boolean isMissing(Row row) {
        int size = row.cells().size();
        boolean fits = dialect.delimiter() == ' '
                ? size == width
                : size >= leastWidth() || (dialect.delimiter() != '\t' && row.isEmpty());
        return fits && IntStream.range(0, size).allMatch(c -> isLabel(c) || NumberCell.isMissing(row.cell(c)));
    }

    /** Returns the first sample's numbers, if they are whole and differ as those of an atlas's regions do. */
    List<Double> firstRowAsLabels() {
        List<Double> labels = new ArrayList<>();
        List<String> cells = rows.get(start).cells();
        for (String cell :
                cells.subList(number.parse(cells.get(0)) ? 0 : 1, Math.max(1, Math.min(cells.size(), leastWidth())))) {
            if (!number.parse(cell) || number.value() < 0 || number.value() % 1 != 0) {
                return List.of();
            }
            labels.add(number.value());
        }
        return labels.size() > 1 && 2 * new HashSet<>(labels).size() > labels.size() + 1 ? labels : List.of();
    }

    /** Returns the file, the line and the text of the first sample. */
    String quotedFirstRow() {
        return file + ", line " + rows.get(start).number() + ": " + Failures.quote(dialect.text(rows.get(start)));
    }

    /** Returns the error for a first row that may be a sample or a header. */
    static InvalidInputException doubt(String quotedRow, String reason) {
        return new InvalidInputException(quotedRow + " may number the columns, since " + reason
                + ". Give option 'header=yes' if it does, or option 'header=no' if it is the first sample.");
    }

    /** Judges by the later rows with numbers, since titles and headers come first. */
    private void surveyColumns() {
        List<Row> numbered = rows.stream()
                .filter(row -> row.cells().stream().anyMatch(number::parse))
                .toList();
        List<Row> body = numbered.subList(numbered.size() / 2, numbered.size());
        width = Dialect.usualWidth(body);
        for (Row row : body) {
            for (int c = 0; c < width && row.cells().size() == width; c++) {
                String cell = row.cell(c);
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

    /** Pandas heads unnamed columns 0, 1, 2..., and atlases number their regions in any order. */
    private boolean numbersTheColumns() {
        List<Double> labels = firstRowAsLabels();
        int count = labels.size();
        if (count == 0) {
            return false;
        }
        Row first = rows.get(start);
        boolean plain = first.cells().stream().allMatch(cell -> !number.parse(cell) || isPlain());
        boolean rising = IntStream.range(1, count).allMatch(c -> labels.get(c) > labels.get(c - 1));
        boolean consecutive = rising && labels.get(0) <= 1 && labels.get(count - 1) - labels.get(0) == count - 1;
        double share = shareOfWholeNumbers(plain);
        if (plain && consecutive && (count >= 4 || first.cell(0).isEmpty() || share < 0.5)) {
            return true;
        } else if (!namesAbove().isEmpty()) {
            return plain && rising && count >= 3 && share < 0.5;
        }
        double chance = Math.pow(share, count);
        if (plain
                && count >= 3
                && share < 0.5
                && (rising || (chance < CERTAIN && new HashSet<>(labels).size() == count))) {
            return true;
        } else if (chance < (plain ? DOUBTFUL : CERTAIN)) {
            throw doubt(quotedFirstRow(), "the rows below are not whole numbers");
        }
        return false;
    }

    /** Estimates, from the rows after the first, how often a number is whole and, if asked, written without a point. */
    private double shareOfWholeNumbers(boolean plain) {
        double whole = 1;
        double all = 2;
        int step = 1 + (width - 1) / ENOUGH_COLUMNS;
        for (int r = start + 1; r < rows.size(); r++) {
            for (int c = 1; c < width; c += step) {
                if (number.parse(rows.get(r).cell(c))) {
                    whole += (plain ? isPlain() : number.value() % 1 == 0) ? 1 : 0;
                    all++;
                }
            }
        }
        return whole / all;
    }

    private boolean isPlain() {
        return !number.marked() && number.lastPlace() == 0;
    }

    /** NumPy writes its header as a comment. */
    private List<String> namesAbove() {
        for (int r = start - 1; r >= 0; r--) {
            List<String> names =
                    isMissing(rows.get(r)) ? List.of() : asHeader(rows.get(r).cells());
            if (!names.isEmpty()) {
                return names;
            }
        }
        Row comment = dialect.head().get(0);
        if (!comment.isComment() || !rows.subList(0, start).stream().allMatch(this::isMissing)) {
            return List.of();
        }
        List<String> cells = new ArrayList<>(comment.cells());
        cells.set(0, comment.cell(0).replaceFirst("^[#%/]+[\\s\"]*", ""));
        return asHeader(cells.subList(cells.get(0).isEmpty() && dialect.delimiter() <= ' ' ? 1 : 0, cells.size()));
    }

    private List<String> asHeader(List<String> row) {
        List<String> names = new ArrayList<>();
        // R writes no name above its row names.
        if (row.size() == leastWidth() - 1 && startsWithRowNames()) {
            names.add("");
        }
        row.forEach(name -> names.add(TextRows.normalised(name)));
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
                || (start + 1 < rows.size()
                        && List.of("01", "12")
                                .contains(rows.get(start).cell(0)
                                        + rows.get(start + 1).cell(0)));
    }
}
