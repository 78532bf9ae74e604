package org.shica.internal.arithmetic.linalg;

import org.shica.NumericalException;

/** Gaussian elimination with partial pivoting, for the p × p matrices on which a native call would be slower. */
final class Elimination {
    private Elimination() {}

    static double logAbsDeterminant(Matrix matrix) {
        Matrix work = matrix.copy();
        triangulate(work);
        double log = 0;
        double product = 1;
        for (int k = 0; k < work.rows(); k++) {
            product *= Math.abs(work.get(k, k));
            if (product < 1e-100 || product > 1e100) {
                log += Math.log(product);
                product = 1;
            }
        }
        return log + Math.log(product);
    }

    static Matrix inverse(Matrix matrix) {
        int order = matrix.rows();
        Matrix work = Matrix.sideBySide(matrix, Matrix.identity(order));
        triangulate(work);
        for (int k = order - 1; k >= 0; k--) {
            double pivot = work.get(k, k);
            if (pivot == 0 || !Double.isFinite(pivot)) {
                throw new NumericalException("An unmixing matrix is singular: some component is absent from a subject."
                        + " Ask for fewer components, or use option 'method=j' or ml.");
            }
            for (int c = order; c < 2 * order; c++) {
                double value = work.get(k, c);
                for (int r = k + 1; r < order; r++) {
                    value -= work.get(k, r) * work.get(r, c);
                }
                work.set(k, c, value / pivot);
            }
        }
        return work.block(0, order, order, order);
    }

    private static void triangulate(Matrix matrix) {
        double[] a = matrix.data();
        int width = matrix.columns();
        for (int k = 0; k < matrix.rows(); k++) {
            int best = k;
            for (int r = k + 1; r < matrix.rows(); r++) {
                if (Math.abs(a[r * width + k]) > Math.abs(a[best * width + k])) {
                    best = r;
                }
            }
            for (int c = k; best != k && c < width; c++) {
                double kept = a[k * width + c];
                a[k * width + c] = a[best * width + c];
                a[best * width + c] = kept;
            }
            double pivot = a[k * width + k];
            for (int r = k + 1; pivot != 0 && r < matrix.rows(); r++) {
                double factor = a[r * width + k] / pivot;
                for (int c = k + 1; c < width; c++) {
                    a[r * width + c] -= factor * a[k * width + c];
                }
            }
        }
    }
}
