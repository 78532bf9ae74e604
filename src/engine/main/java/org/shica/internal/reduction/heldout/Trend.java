package org.shica.internal.reduction.heldout;

import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/** Polynomials in time. */
public final class Trend {
    private Trend() {}

    /** Takes the best polynomial out of each row, on the columns from {@code from} on, which lie at these times. */
    public static void remove(Matrix rows, int from, long[] times, int degree) {
        int n = times.length;
        double[][] basis = new double[Math.min(degree + 1, n)][n];
        double half = Math.max(1, times[n - 1] - times[0]) / 2.0;
        for (int d = 0; d < basis.length; d++) {
            for (int t = 0; t < n; t++) {
                basis[d][t] = d == 0 ? 1 : basis[d - 1][t] * ((times[t] - times[0]) / half - 1);
            }
            for (int lower = 0; lower < d; lower++) {
                Vectors.addScaled(basis[d], -Vectors.dot(basis[d], basis[lower]), basis[lower]);
            }
            Vectors.scale(basis[d], 0, n, 1 / Math.sqrt(Vectors.dot(basis[d], basis[d])));
        }
        double[] row = new double[n];
        for (int r = 0; r < rows.rows(); r++) {
            System.arraycopy(rows.data(), r * rows.columns() + from, row, 0, n);
            for (double[] term : basis) {
                Vectors.addScaled(row, -Vectors.dot(row, term), term);
            }
            System.arraycopy(row, 0, rows.data(), r * rows.columns() + from, n);
        }
    }
}
