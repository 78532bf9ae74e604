package org.shica.study.stats;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.formats.internal.text.Labels;
import org.shica.formats.internal.text.NamedTable;
import org.shica.formats.internal.text.NamedTable.Column;

/**
 * What is known of each subject, such as a diagnosis or an age. More than two distinct numbers are a quantity, and
 * anything else names groups.
 *
 * @param values one for each of the model's views; empty where it is unknown
 */
public record Covariate(String name, List<String> values) {
    private static final Column ID = Column.named("participant_id");

    /** Copies the list. */
    public Covariate {
        values = List.copyOf(values);
    }

    /**
     * Reads a column of a table such as BIDS's participants.tsv. A view takes the row whose participant_id, or else
     * whose first cell, stands in the view's name as a word. A word in a column of numbers is refused. Labels
     * such as "Control" and "control" are taken as one, with a note to the logger "org.shica".
     */
    public static Covariate read(Path file, String column, SharedModel model) {
        return read(file, column, model, note -> System.getLogger("org.shica").log(System.Logger.Level.INFO, note));
    }

    /** Does the same, and hands the notes to the caller. */
    public static Covariate read(Path file, String column, SharedModel model, Consumer<String> notes) {
        Column wanted = Column.named(column);
        NamedTable all = NamedTable.read(file, wanted);
        int ids = Math.max(all.indexOf(ID), 0);
        List<String> keys =
                all.rows().stream().map(row -> Labels.key(row.cell(ids))).toList();
        NamedTable table = all.with(IntStream.range(0, model.views())
                .mapToObj(i -> all.rows().get(rowOf(model.viewName(i), keys, file)))
                .toList());
        int index = table.indexOf(wanted);
        return new Covariate(
                column,
                table.holdsNumbers(index)
                        ? Arrays.stream(table.numbers(index))
                                .mapToObj(Covariate::plain)
                                .toList()
                        : table.labels(index, note -> notes.accept(file + ", column " + column + ": " + note)));
    }

    private static String plain(double value) {
        return Double.isNaN(value)
                ? ""
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** In sub-01_run-02, "01" names the subject and "02" does not. */
    private static int rowOf(String view, List<String> ids, Path file) {
        int[] rows = rowsNaming(view, ids, "sub-");
        rows = rows.length > 0 ? rows : rowsNaming(view, ids, "");
        if (rows.length != 1) {
            throw new InvalidInputException(file + " has " + (rows.length == 0 ? "no row" : rows.length + " rows")
                    + " for " + view + ". Give each subject one row, whose " + ID.name() + " is a part of that name.");
        }
        return rows[0];
    }

    private static int[] rowsNaming(String view, List<String> ids, String prefix) {
        return IntStream.range(0, ids.size())
                .filter(row -> {
                    String id = ids.get(row);
                    String word = Pattern.quote(id.startsWith(prefix) ? id : prefix + id);
                    return !id.isEmpty()
                            && Pattern.compile("(?<![\\p{L}\\p{N}])" + word + "(?![\\p{L}\\p{N}])")
                                    .matcher(Labels.key(view))
                                    .find();
                })
                .toArray();
    }
}
