package org.shica.study.stats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.SharedModel;

/**
 * What is known of each subject, such as a diagnosis or an age. More than two distinct numbers are a quantity, and
 * anything else names groups.
 *
 * @param values one for each of the model's views; empty where it is unknown
 */
public record Covariate(String name, List<String> values) {
    private static final String ID = "participant_id";

    /** Copies the list. */
    public Covariate {
        values = List.copyOf(values);
    }

    /**
     * Reads a column of a table such as BIDS's participants.tsv. A view takes the row whose participant_id, or else
     * whose first cell, stands in the view's name as a word.
     */
    public static Covariate read(Path file, String column, SharedModel model) {
        NamedTable table = NamedTable.read(file);
        List<String> ids =
                table.words(table.names().contains(ID) ? ID : table.header().get(0));
        List<String> cells = table.words(column);
        List<String> values = new ArrayList<>();
        for (int i = 0; i < model.views(); i++) {
            values.add(cells.get(rowOf(model.viewName(i), ids, file)));
        }
        return new Covariate(column, values);
    }

    /** In sub-01_run-02, "01" names the subject and "02" does not. */
    private static int rowOf(String view, List<String> ids, Path file) {
        int[] rows = rowsNaming(view, ids, "sub-");
        rows = rows.length > 0 ? rows : rowsNaming(view, ids, "");
        if (rows.length != 1) {
            throw new InvalidInputException(file + " has " + (rows.length == 0 ? "no row" : rows.length + " rows")
                    + " for " + view + ". Give each subject one row, whose " + ID + " is a part of that name.");
        }
        return rows[0];
    }

    private static int[] rowsNaming(String view, List<String> ids, String prefix) {
        return IntStream.range(0, ids.size())
                .filter(row -> {
                    String id = ids.get(row);
                    String word = Pattern.quote(id.startsWith(prefix) ? id : prefix + id);
                    return !id.isEmpty()
                            && Pattern.compile("(?<!\\p{Alnum})" + word + "(?!\\p{Alnum})")
                                    .matcher(view)
                                    .find();
                })
                .toArray();
    }
}
