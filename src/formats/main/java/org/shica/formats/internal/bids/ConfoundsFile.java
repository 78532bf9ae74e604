package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.text.NumberCell;
import org.shica.formats.internal.text.TextRows;
import org.shica.formats.internal.text.TextRows.Row;

/** The table of confounds beside a run, which is looked for and read only if cleaning asks for it. */
public final class ConfoundsFile implements Confounds.Table {
    private static final long serialVersionUID = 1L;

    private final String recording;
    private transient @Nullable Content content;

    /** @param faults for each column, why it is not numbers; empty if it is */
    private record Content(Path file, List<String> columns, double[][] values, String[] faults) {}

    public ConfoundsFile(Path recording) {
        this.recording = recording.toString();
    }

    @Override
    public String name() {
        return content().file.toString();
    }

    @Override
    public List<String> columns() {
        return content().columns;
    }

    @Override
    public double[] column(String column) {
        Content table = content();
        int index = table.columns.indexOf(column);
        if (index != table.columns.lastIndexOf(column)) {
            throw new InvalidInputException(name() + " has two columns named " + column + ". Rename one.");
        } else if (!table.faults[index].isEmpty()) {
            throw new InvalidInputException(name() + table.faults[index] + " in the column " + column
                    + ". Write a number with a decimal point, or n/a.");
        }
        return table.values[index];
    }

    private synchronized Content content() {
        if (content == null) {
            Optional<Path> file = Sidecars.confounds(Path.of(recording));
            content = file.isPresent()
                    ? read(file.get())
                    : new Content(
                            Sidecars.expectedConfounds(Path.of(recording)), List.of(), new double[0][], new String[0]);
        }
        return content;
    }

    private static Content read(Path file) {
        List<Row> rows = TextRows.read(file);
        if (rows.size() < 2 || rows.get(0).cells().stream().allMatch(ConfoundsFile::isNumber)) {
            throw new InvalidInputException(file + " is no table of confounds. Name the columns in its first row,"
                    + " and give a row for each sample below.");
        }
        List<String> columns = rows.get(0).cells();
        Content table =
                new Content(file, columns, new double[columns.size()][rows.size() - 1], new String[columns.size()]);
        Arrays.fill(table.faults, "");
        for (int t = 0; t + 1 < rows.size(); t++) {
            Row row = rows.get(t + 1);
            if (row.cells().size() != columns.size()) {
                throw Failures.damaged(
                        file,
                        "line " + row.number() + " has " + row.cells().size() + " cells, and the header "
                                + columns.size());
            }
            for (int c = 0; c < columns.size(); c++) {
                try {
                    table.values[c][t] =
                            NumberCell.isMissing(row.cell(c)) ? Double.NaN : Double.parseDouble(row.cell(c));
                } catch (NumberFormatException notANumber) {
                    table.faults[c] = ", line " + row.number() + ": " + Failures.quote(row.cell(c)) + " stands";
                }
            }
        }
        return table;
    }

    private static boolean isNumber(String cell) {
        return cell.matches("[-+]?[\\d.]+([eE][-+]?\\d+)?");
    }
}
