package org.shica.internal.data.rows;

import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The covariance C of m stacked views of p rows each, which need not exist as a matrix. Where samples are missing,
 * each block is a mean over the samples that both its views have.
 */
public interface Moments {
    int views();

    int components();

    /** Returns one view's own covariance, p × p. Nobody writes to it. */
    Matrix within(int view);

    /** Returns C, mp × mp. Nobody writes to it. */
    Matrix dense();

    /** Returns rows × C. */
    Matrix after(Matrix rows);

    /** Returns the correlation of each output of some rows with each of others. One without variance gives 0. */
    default Matrix correlations(Matrix rows, Matrix others) {
        Matrix both = Matrix.stacked(rows, others);
        Matrix covariance = after(both).timesTransposed(both);
        double[] scales = Vectors.map(covariance.diagonal(), variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0);
        return covariance.scaledRows(scales).scaledColumns(scales).block(0, rows.rows(), rows.rows(), others.rows());
    }

    /** Returns for each component the m × m covariance of its estimates in the views, given each view's unmixing. */
    Matrix[] acrossViews(Matrix[] unmixing);
}
