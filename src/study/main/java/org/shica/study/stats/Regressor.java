package org.shica.study.stats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.shica.InvalidInputException;
import org.shica.formats.internal.text.NamedTable;
import org.shica.formats.internal.text.NamedTable.Column;

/**
 * A feature of the stimulus. Do not change the arrays.
 *
 * @param values one for each sample, run after run; NaN where it is unknown
 * @param before by the position at which a run or epoch starts, the samples just before it, as far back as any is not
 *     0. If the map is empty, the regressor is taken to rest at each run's mean.
 */
public record Regressor(String name, double[] values, Map<Long, double[]> before) {
    /** Refuses infinite values. */
    public Regressor {
        if (Arrays.stream(values).anyMatch(Double::isInfinite)) {
            throw new InvalidInputException("The regressor " + name + " has an infinite value. Mark it as missing.");
        }
    }

    /** Describes a continuous feature, such as loudness. */
    public Regressor(String name, double[] values) {
        this(name, values, Map.of());
    }

    /** Reads each column of a table that has a header, and a row for each of these many samples. */
    public static List<Regressor> read(Path file, long samples) {
        NamedTable table = NamedTable.ofNumbers(file);
        if (table.rows().size() != samples) {
            throw new InvalidInputException(
                    file + " has " + table.rows().size() + " rows under its header, but the recordings have " + samples
                            + " samples. Give a header, and a row for each sample, run after run, with n/a where a"
                            + " value is unknown.");
        }
        List<Regressor> regressors = new ArrayList<>();
        for (String column : table.names()) {
            regressors.add(new Regressor(column, table.numbers(table.indexOf(Column.named(column)))));
        }
        return regressors;
    }
}
