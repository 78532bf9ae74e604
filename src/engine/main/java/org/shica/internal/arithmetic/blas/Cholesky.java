package org.shica.internal.arithmetic.blas;

import org.bytedeco.openblas.global.openblas;

/** Solves with a positive definite matrix in native memory, in either precision. */
public final class Cholesky {
    /** LAPACK counts by columns, so its upper triangle is our lower one, and its right-hand sides are our rows. */
    private static final byte UPPER = 'U';

    private Cholesky() {}

    /** Replaces the lower triangle by the factor, and returns whether the matrix was positive definite. */
    public static boolean factor(Block square) {
        require(square, square);
        try (NativeCall call = NativeCall.begin()) {
            int order = square.rows();
            return 0
                    == (square.matrix instanceof FloatMatrix
                            ? openblas.LAPACKE_spotrf_work(
                                    openblas.LAPACK_COL_MAJOR, UPPER, order, call.floats(square), square.stride)
                            : openblas.LAPACKE_dpotrf_work(
                                    openblas.LAPACK_COL_MAJOR, UPPER, order, call.doubles(square), square.stride));
        }
    }

    /** Replaces some rows by their product with the inverse of the matrix that was factored. */
    public static void solve(Block factor, Block rows) {
        require(factor, rows);
        try (NativeCall call = NativeCall.begin()) {
            int order = factor.rows();
            int info = factor.matrix instanceof FloatMatrix
                    ? openblas.LAPACKE_spotrs_work(
                            openblas.LAPACK_COL_MAJOR,
                            UPPER,
                            order,
                            rows.rows(),
                            call.floats(factor),
                            factor.stride,
                            call.floats(rows),
                            rows.stride)
                    : openblas.LAPACKE_dpotrs_work(
                            openblas.LAPACK_COL_MAJOR,
                            UPPER,
                            order,
                            rows.rows(),
                            call.doubles(factor),
                            factor.stride,
                            call.doubles(rows),
                            rows.stride);
            Lapack.check("potrs", info);
        }
    }

    private static void require(Block square, Block rows) {
        square.requirePlain();
        rows.requirePlain();
        if (square.rows() != square.columns()
                || rows.columns() != square.rows()
                || square.matrix.getClass() != rows.matrix.getClass()) {
            throw new IllegalArgumentException(rows + " cannot be divided by " + square);
        }
    }
}
