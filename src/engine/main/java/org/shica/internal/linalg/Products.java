package org.shica.internal.linalg;

import org.shica.internal.blas.Blas;
import org.shica.internal.blas.NativeMatrix;

/** Multiplies heap matrices: in Java when a native call would cost more than it saves, and with dgemm otherwise. */
final class Products {
    private static final long MAX_IN_JAVA = 8_000;
    private static final int PANEL_DOUBLES = 1 << 16;
    private static final int MIN_PANEL_ROWS = 64;

    private Products() {}

    static Matrix multiply(Matrix a, Matrix b, boolean transposed) {
        if (a.columns() != (transposed ? b.columns() : b.rows())) {
            throw new IllegalArgumentException(a + " and " + b + " cannot be multiplied");
        }
        Matrix product = new Matrix(a.rows(), transposed ? b.rows() : b.columns());
        if ((long) product.data().length * a.columns() > MAX_IN_JAVA) {
            withBlas(a, b, transposed, product);
        } else {
            inJava(a, b.data(), transposed ? a.columns() : 1, transposed ? 1 : b.columns(), product);
        }
        return product;
    }

    /** Works on 2 × 2 blocks of the product. At an odd edge it computes the last row or column twice. */
    private static void inJava(Matrix a, double[] b, int columnStep, int depthStep, Matrix product) {
        double[] left = a.data();
        double[] out = product.data();
        int depth = a.columns();
        int columns = product.columns();
        for (int r0 = 0; r0 < a.rows(); r0 += 2) {
            int r1 = Math.min(r0 + 1, a.rows() - 1);
            for (int c0 = 0; c0 < columns; c0 += 2) {
                int c1 = Math.min(c0 + 1, columns - 1);
                double s00 = 0;
                double s01 = 0;
                double s10 = 0;
                double s11 = 0;
                for (int k = 0; k < depth; k++) {
                    double a0 = left[r0 * depth + k];
                    double a1 = left[r1 * depth + k];
                    double b0 = b[c0 * columnStep + k * depthStep];
                    double b1 = b[c1 * columnStep + k * depthStep];
                    s00 += a0 * b0;
                    s01 += a0 * b1;
                    s10 += a1 * b0;
                    s11 += a1 * b1;
                }
                out[r0 * columns + c0] = s00;
                out[r0 * columns + c1] = s01;
                out[r1 * columns + c0] = s10;
                out[r1 * columns + c1] = s11;
            }
        }
    }

    /** Streams the left operand through a small buffer, so put the larger matrix on the left. */
    private static void withBlas(Matrix a, Matrix b, boolean transposed, Matrix product) {
        int depth = a.columns();
        int columns = product.columns();
        int height = Math.min(a.rows(), Math.max(MIN_PANEL_ROWS, PANEL_DOUBLES / depth));
        Blas.Form form = transposed ? Blas.Form.TRANSPOSED : Blas.Form.PLAIN;
        try (NativeMatrix right = NativeMatrix.copyOf(b.data(), b.rows(), b.columns());
                NativeMatrix left = new NativeMatrix(height, depth);
                NativeMatrix out = new NativeMatrix(height, columns)) {
            for (int first = 0; first < a.rows(); first += height) {
                int rows = Math.min(height, a.rows() - first);
                left.write(0, a.data(), first * depth, rows * depth);
                Blas.gemm(rows, columns, depth, left, Blas.Form.PLAIN, right, form, false, out);
                out.read(0, product.data(), first * columns, rows * columns);
            }
        }
    }
}
