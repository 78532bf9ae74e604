package org.shica.study.internal.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Assignment;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * The distance between two time courses, each centred and of unit length, with the better of the two signs:
 * √(2 − 2|r|) for a correlation r. It runs from 0 to √2.
 */
public final class ComponentDistance {
    private ComponentDistance() {}

    /** Returns the distance of each row of the first from each row of the second. Both are components × n. */
    public static double[][] table(double[][] first, double[][] second) {
        double[][] table =
                standardized(first).timesTransposed(standardized(second)).toArrays();
        for (double[] row : table) {
            Arrays.setAll(row, b -> Math.sqrt(Math.max(0, 2 - 2 * Math.abs(row[b]) / first[0].length)));
        }
        return table;
    }

    /** Pairs the components one to one so that the distances add up to the least, and returns them in the first's order. */
    public static double[] matched(double[][] first, double[][] second) {
        double[][] table = table(first, second);
        int[] partners = Assignment.cheapest(table);
        return IntStream.range(0, table.length)
                .mapToDouble(a -> table[a][partners[a]])
                .toArray();
    }

    private static Matrix standardized(double[][] rows) {
        return Matrix.of(Arrays.stream(rows).map(Descriptives::standardized).toArray(double[][]::new));
    }
}
