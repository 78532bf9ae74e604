package org.shica.internal.arithmetic.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import org.bytedeco.openblas.global.openblas_nolapack;

/** Matrix products on native matrices, in either precision. Every shape is checked before the call. */
public final class Blas {

    private Blas() {}

    /** Sets c to a × b. All three have one precision, and c overlaps neither factor. */
    public static void multiply(Block a, Block b, Block c) {
        gemm(1, a, b, 0, c);
    }

    /** Sets c to alpha × a × b + beta × c. All three have one precision, and c overlaps neither factor. */
    public static void gemm(double alpha, Block a, Block b, double beta, Block c) {
        requireProduct(a, b, c);
        try (NativeCall call = NativeCall.begin()) {
            if (c.matrix instanceof FloatMatrix) {
                openblas_nolapack.cblas_sgemm(
                        CblasRowMajor,
                        code(a),
                        code(b),
                        c.rows(),
                        c.columns(),
                        a.columns(),
                        (float) alpha,
                        call.floats(a),
                        a.stride,
                        call.floats(b),
                        b.stride,
                        (float) beta,
                        call.floats(c),
                        c.stride);
            } else {
                openblas_nolapack.cblas_dgemm(
                        CblasRowMajor,
                        code(a),
                        code(b),
                        c.rows(),
                        c.columns(),
                        a.columns(),
                        alpha,
                        call.doubles(a),
                        a.stride,
                        call.doubles(b),
                        b.stride,
                        beta,
                        call.doubles(c),
                        c.stride);
            }
        }
    }

    /** Sets the lower triangle of c to that of alpha × a × aᵀ + beta × c. */
    public static void syrk(double alpha, Block a, double beta, Block c) {
        requireProduct(a, a.transposed(), c);
        try (NativeCall call = NativeCall.begin()) {
            if (c.matrix instanceof FloatMatrix) {
                openblas_nolapack.cblas_ssyrk(
                        CblasRowMajor,
                        CblasLower,
                        code(a),
                        c.rows(),
                        a.columns(),
                        (float) alpha,
                        call.floats(a),
                        a.stride,
                        (float) beta,
                        call.floats(c),
                        c.stride);
            } else {
                openblas_nolapack.cblas_dsyrk(
                        CblasRowMajor,
                        CblasLower,
                        code(a),
                        c.rows(),
                        a.columns(),
                        alpha,
                        call.doubles(a),
                        a.stride,
                        beta,
                        call.doubles(c),
                        c.stride);
            }
        }
    }

    private static int code(Block block) {
        return block.transposed ? CblasTrans : CblasNoTrans;
    }

    private static void requireProduct(Block a, Block b, Block c) {
        c.requirePlain();
        if (a.columns() != b.rows() || a.rows() != c.rows() || b.columns() != c.columns()) {
            throw new IllegalArgumentException(a + " times " + b + " is not " + c);
        }
        if (a.matrix.getClass() != c.matrix.getClass() || b.matrix.getClass() != c.matrix.getClass()) {
            throw new IllegalArgumentException("The operands of a product differ in precision");
        }
    }
}
