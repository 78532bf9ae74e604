package org.shica.internal.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas_nolapack;

/** Matrix products on blocks at the left edge of native matrices. Every shape is checked before the call. */
public final class Blas {
    /** Whether an operand is used as it is stored. */
    public enum Form {
        PLAIN,
        TRANSPOSED;

        private int code() {
            return this == PLAIN ? CblasNoTrans : CblasTrans;
        }

        private void require(NativeMatrix matrix, long firstRow, int rows, int columns) {
            matrix.requireBlock(firstRow, this == PLAIN ? rows : columns, this == PLAIN ? columns : rows);
        }
    }

    private Blas() {}

    /** Sets c (rows × columns) to a (rows × depth) times b (depth × columns), or adds that to it. */
    public static void gemm(
            int rows,
            int columns,
            int depth,
            NativeMatrix a,
            Form formOfA,
            NativeMatrix b,
            Form formOfB,
            boolean add,
            NativeMatrix c) {
        formOfA.require(a, 0, rows, depth);
        formOfB.require(b, 0, depth, columns);
        c.requireBlock(0, rows, columns);
        try (NativeCall call = new NativeCall()) {
            DoublePointer left = call.use(a, 0);
            DoublePointer right = call.use(b, 0);
            openblas_nolapack.cblas_dgemm(
                    CblasRowMajor,
                    formOfA.code(),
                    formOfB.code(),
                    rows,
                    columns,
                    depth,
                    1,
                    left,
                    a.columns(),
                    right,
                    b.columns(),
                    add ? 1 : 0,
                    call.use(c, 0),
                    c.columns());
        }
    }

    /**
     * Sets the lower triangle of c (size × size) to a (size × depth) times its transpose, or adds that to it. Both
     * blocks start at {@code firstRow}.
     */
    public static void syrk(
            int size, int depth, NativeMatrix a, Form formOfA, boolean add, NativeMatrix c, int firstRow) {
        formOfA.require(a, firstRow, size, depth);
        c.requireBlock(firstRow, size, size);
        try (NativeCall call = new NativeCall()) {
            openblas_nolapack.cblas_dsyrk(
                    CblasRowMajor,
                    CblasLower,
                    formOfA.code(),
                    size,
                    depth,
                    1,
                    call.use(a, firstRow),
                    a.columns(),
                    add ? 1 : 0,
                    call.use(c, firstRow),
                    c.columns());
        }
    }
}
