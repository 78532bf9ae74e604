package org.shica.study.stats;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.text.NumberCell;
import org.shica.formats.internal.text.TextRows;
import org.shica.formats.internal.text.TextRows.Row;

/** A text table whose first row names its columns. A column without a name, such as an index, is left out. */
record NamedTable(Path file, List<String> header, List<Row> body) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");

    static NamedTable read(Path file) {
        List<Row> rows = TextRows.read(file);
        if (rows.size() < 2) {
            throw new InvalidInputException(file + " holds no table. Give a header, and rows under it.");
        }
        NamedTable table = new NamedTable(file, rows.get(0).cells(), rows.subList(1, rows.size()));
        if (Set.copyOf(table.names()).size() < table.names().size()) {
            throw new InvalidInputException(file + " has two columns of one name. Rename one.");
        }
        for (Row row : table.body) {
            if (row.cells().stream().skip(table.header.size()).anyMatch(cell -> !cell.isEmpty())) {
                throw table.fault(
                        row, "it has more cells than the header. Give every column a name, and use a decimal point");
            }
        }
        return table;
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    int rows() {
        return body.size();
    }

    List<String> names() {
        return header.stream().filter(name -> !name.isEmpty()).toList();
    }

    /** Returns a column's cells, of which the missing ones are empty. */
    List<String> words(String name) {
        int column = indexOf(name);
        return body.stream()
                .map(row -> row.cell(column))
                .map(cell -> NumberCell.isMissing(cell) ? "" : cell)
                .toList();
    }

    /** Returns a column's numbers, of which the missing ones are NaN. */
    double[] numbers(String name) {
        List<String> cells = words(name);
        double[] numbers = new double[cells.size()];
        for (int k = 0; k < numbers.length; k++) {
            String cell = cells.get(k);
            if (!cell.isEmpty() && !isNumber(cell)) {
                throw fault(
                        body.get(k),
                        Failures.quote(cell) + " under " + name + " is not a number. Correct it, or remove the column");
            }
            numbers[k] = cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
        }
        return numbers;
    }

    InvalidInputException fault(Row row, String causeAndRemedy) {
        return new InvalidInputException(file + ", line " + row.number() + ": " + causeAndRemedy + ".");
    }

    private int indexOf(String name) {
        if (!header.contains(name)) {
            throw new InvalidInputException(file + " has no column " + Failures.quote(name) + ". Its columns are "
                    + String.join(", ", names()) + ".");
        }
        return header.indexOf(name);
    }
}
