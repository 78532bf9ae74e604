package org.shica.study.stats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shica.InvalidInputException;

/**
 * A feature of the stimulus. Do not change the array.
 *
 * @param values one for each sample, run after run; NaN where it is unknown
 * @param restsAtZero whether it is 0 before a run begins, as events are. Otherwise it is taken to be at its mean there.
 */
public record Regressor(String name, double[] values, boolean restsAtZero) {
    /** Refuses infinite values. */
    public Regressor {
        if (Arrays.stream(values).anyMatch(Double::isInfinite)) {
            throw new InvalidInputException("The regressor " + name + " has an infinite value. Mark it as missing.");
        }
    }

    /** Describes a continuous feature, such as loudness. */
    public Regressor(String name, double[] values) {
        this(name, values, false);
    }

    /** Reads each column of a table that has a header, and a row for each of these many samples. */
    public static List<Regressor> read(Path file, long samples) {
        NamedTable table = NamedTable.read(file);
        if (table.rows() != samples) {
            throw new InvalidInputException(
                    file + " has " + table.rows() + " rows under its header, but the recordings have " + samples
                            + " samples. Give a header, and a row for each sample, run after run, with n/a where a"
                            + " value is unknown.");
        }
        List<Regressor> regressors = new ArrayList<>();
        for (String column : table.names()) {
            regressors.add(new Regressor(column, table.numbers(column)));
        }
        return regressors;
    }
}
