package org.shica.internal.arithmetic.linalg;

import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.NativeMatrix;

/** Multiplies heap matrices: in Java when a native call would cost more than it saves, and with dgemm otherwise. */
final class Products {
    private static final long MAX_IN_JAVA = 8_000;

    /** The values of one tile. Three of them stay in the second-level cache between the copy and the product. */
    private static final int TILE_DOUBLES = 1 << 15;

    /** A tile's side is not cut below this, so that large square products keep the speed of dgemm. */
    private static final int MIN_SIDE = 384;

    /** A matrix, or its transpose. */
    private record Factor(Matrix matrix, boolean transposed) {
        int rows() {
            return transposed ? matrix.columns() : matrix.rows();
        }

        int columns() {
            return transposed ? matrix.rows() : matrix.columns();
        }

        /** Copies a tile to the workspace from {@code index} on, as it is stored. */
        Block tile(int row, int column, int rows, int columns, NativeMatrix work, int index) {
            if (transposed) {
                return new Factor(matrix, false)
                        .tile(column, row, columns, rows, work, index)
                        .transposed();
            }
            Block tile = work.packed(index, rows, columns);
            tile.write(matrix.data(), row * matrix.columns() + column, matrix.columns());
            return tile;
        }
    }

    private Products() {}

    static Matrix multiply(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
        Factor left = new Factor(a, transposeA);
        Factor right = new Factor(b, transposeB);
        if (left.columns() != right.rows()) {
            throw new IllegalArgumentException(a + " and " + b + " cannot be multiplied");
        }
        Matrix product = new Matrix(left.rows(), right.columns());
        if ((long) product.data().length * left.columns() > MAX_IN_JAVA) {
            withBlas(left, right, product);
        } else {
            inJava(
                    transposeA ? a.transposed() : a,
                    b.data(),
                    transposeB ? b.columns() : 1,
                    transposeB ? 1 : b.columns(),
                    product);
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

    /** Streams all three matrices through one small workspace, so that none is ever held twice. */
    private static void withBlas(Factor a, Factor b, Matrix product) {
        int height = side(a.rows(), a.columns(), b.columns());
        int depth = side(a.columns(), a.rows(), b.columns());
        int width = side(b.columns(), a.rows(), a.columns());
        int rightAt = height * depth;
        int outAt = rightAt + depth * width;
        try (NativeMatrix work = new NativeMatrix(1, outAt + height * width)) {
            for (int row = 0; row < a.rows(); row += height) {
                int rows = Math.min(height, a.rows() - row);
                for (int column = 0; column < b.columns(); column += width) {
                    int columns = Math.min(width, b.columns() - column);
                    Block out = work.packed(outAt, rows, columns);
                    for (int k = 0; k < a.columns(); k += depth) {
                        int terms = Math.min(depth, a.columns() - k);
                        Blas.gemm(
                                1,
                                a.tile(row, k, rows, terms, work, 0),
                                b.tile(k, column, terms, columns, work, rightAt),
                                k == 0 ? 0 : 1,
                                out);
                    }
                    out.read(product.data(), row * b.columns() + column, b.columns());
                }
            }
        }
    }

    /** Cuts a length into equal parts, which are longer if the other two lengths are short. */
    private static int side(int length, int second, int third) {
        int longest = Math.max(MIN_SIDE, TILE_DOUBLES / Math.max(second, third));
        int parts = (length - 1) / longest + 1;
        return (length - 1) / parts + 1;
    }
}
