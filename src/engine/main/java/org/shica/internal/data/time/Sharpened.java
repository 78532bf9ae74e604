package org.shica.internal.data.time;

import java.util.Arrays;
import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Makes rows fit for a search over lags. It takes out what each sample has of the one before, since slow signals agree
 * at many lags, and gives every row unit variance. One filter serves all rows of a search, so it delays none against another.
 *
 * @param memory the share of the sample before that is taken out
 */
public record Sharpened(double memory) {
    /** Beyond this, the filter would raise rounding and the stop band of a low-pass. */
    private static final double MAX_MEMORY = 0.95;

    /** One outlier in each of two views would agree at their distance. Values are cut at this many deviations. */
    private static final double LIMIT = 3;

    public static Sharpened of(List<Matrix> views) {
        return new Sharpened(Math.max(0, Math.min(MAX_MEMORY, lagOne(views))));
    }

    /** Returns the rows' mean correlation from one sample to the next. */
    static double lagOne(List<Matrix> views) {
        double sum = 0;
        int count = 0;
        for (Matrix view : views) {
            for (int from = 0, n = view.columns(); from < view.data().length; from += n) {
                double squares = Vectors.dot(view.data(), from, view.data(), from, n);
                sum += squares > 0 ? Vectors.dot(view.data(), from, view.data(), from + 1, n - 1) / squares : 0;
                count += squares > 0 ? 1 : 0;
            }
        }
        return sum / Math.max(1, count);
    }

    /** Takes rows with 0 in their gaps, and leaves 0 there and just after. */
    public Matrix filtered(Matrix rows) {
        double[] x = rows.data();
        Matrix sharp = new Matrix(rows.rows(), rows.columns());
        double[] y = sharp.data();
        for (int from = 0, n = rows.columns(); from < x.length; from += n) {
            double sum = 0;
            int count = 0;
            for (int t = from + 1; t < from + n; t++) {
                if (x[t] != 0 && x[t - 1] != 0) {
                    y[t] = x[t] - memory * x[t - 1];
                    sum += y[t];
                    count++;
                }
            }
            for (int t = from + 1; t < from + n; t++) {
                y[t] -= y[t] != 0 ? sum / count : 0;
            }
        }
        return sharp;
    }

    /** Does the same, with outliers cut and at unit variance. */
    public Matrix robust(Matrix rows) {
        Matrix sharp = unit(filtered(rows));
        double[] y = sharp.data();
        for (int k = 0; k < y.length; k++) {
            y[k] = y[k] > LIMIT ? LIMIT : y[k] < -LIMIT ? -LIMIT : y[k];
        }
        return unit(sharp);
    }

    private static Matrix unit(Matrix rows) {
        return rows.scaledRows(toUnit(rows));
    }

    /** Returns the factors that give rows unit variance. */
    static double[] toUnit(Matrix rows) {
        double[] scales = new double[rows.rows()];
        Arrays.setAll(scales, r -> {
            int from = r * rows.columns();
            double squares = Vectors.dot(rows.data(), from, rows.data(), from, rows.columns());
            return squares > 0 ? Math.sqrt(rows.columns() / squares) : 0;
        });
        return scales;
    }
}
