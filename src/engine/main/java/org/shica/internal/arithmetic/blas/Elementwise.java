package org.shica.internal.arithmetic.blas;

import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * Copies, sums and multiples of native blocks, any of which may be transposed. They need no compiler to be fast, which
 * counts in a command that ends within seconds.
 */
public final class Elementwise {
    private enum Operation {
        COPY,
        ADD,
        SCALE
    }

    private Elementwise() {}

    /** Sets y to x. They have one precision, and do not overlap. */
    public static void copy(Block x, Block y) {
        apply(Operation.COPY, 1, x, y);
    }

    /** Adds factor × x to y. They have one precision, and do not overlap. */
    public static void add(double factor, Block x, Block y) {
        apply(Operation.ADD, factor, x, y);
    }

    /** Multiplies a block by a factor. */
    public static void scale(double factor, Block y) {
        apply(Operation.SCALE, factor, y, y);
    }

    /** Fills in the upper triangle of a square block from its lower one. */
    public static void mirror(Block square) {
        square.requirePlain();
        if (square.rows() != square.columns()) {
            throw new IllegalArgumentException(square + " is not square");
        }
        try (NativeCall call = NativeCall.begin()) {
            call.hold(square.matrix);
            for (int r = 1; r < square.rows(); r++) {
                long row = square.first + (long) r * square.stride;
                line(Operation.COPY, 1, r, square.matrix, row, 1, square.matrix, square.first + r, square.stride);
            }
        }
    }

    private static void apply(Operation operation, double factor, Block x, Block y) {
        if (x.rows() != y.rows() || x.columns() != y.columns() || x.matrix.getClass() != y.matrix.getClass()) {
            throw new IllegalArgumentException(x + " does not match " + y + " in shape and precision");
        }
        // Each call takes a row, so the rows should be contiguous, or else long.
        boolean turn = (y.transposed ? y.rows() : y.columns()) < 16 ? y.rows() > y.columns() : y.transposed;
        Block from = turn ? x.transposed() : x;
        Block to = turn ? y.transposed() : y;
        int run =
                isPacked(from) && isPacked(to) && (long) to.rows() * to.columns() <= Integer.MAX_VALUE ? to.rows() : 1;
        try (NativeCall call = NativeCall.begin()) {
            call.hold(x.matrix);
            call.hold(y.matrix);
            for (int r = 0; r < to.rows(); r += run) {
                line(
                        operation,
                        factor,
                        run * to.columns(),
                        x.matrix,
                        from.first + (long) r * rowStep(from),
                        columnStep(from),
                        y.matrix,
                        to.first + (long) r * rowStep(to),
                        columnStep(to));
            }
        }
    }

    private static boolean isPacked(Block block) {
        return rowStep(block) == (long) block.columns() * columnStep(block);
    }

    private static int rowStep(Block block) {
        return block.transposed ? 1 : block.stride;
    }

    private static int columnStep(Block block) {
        return block.transposed ? block.stride : 1;
    }

    private static void line(
            Operation operation,
            double factor,
            int length,
            NativeArray x,
            long atX,
            int stepX,
            NativeArray y,
            long atY,
            int stepY) {
        if (x instanceof FloatMatrix from && y instanceof FloatMatrix to) {
            switch (operation) {
                case COPY -> openblas_nolapack.cblas_scopy(length, from.pointer(atX), stepX, to.pointer(atY), stepY);
                case ADD ->
                    openblas_nolapack.cblas_saxpy(
                            length, (float) factor, from.pointer(atX), stepX, to.pointer(atY), stepY);
                case SCALE -> openblas_nolapack.cblas_sscal(length, (float) factor, to.pointer(atY), stepY);
            }
        } else if (x instanceof NativeMatrix from && y instanceof NativeMatrix to) {
            switch (operation) {
                case COPY -> openblas_nolapack.cblas_dcopy(length, from.pointer(atX), stepX, to.pointer(atY), stepY);
                case ADD ->
                    openblas_nolapack.cblas_daxpy(length, factor, from.pointer(atX), stepX, to.pointer(atY), stepY);
                case SCALE -> openblas_nolapack.cblas_dscal(length, factor, to.pointer(atY), stepY);
            }
        }
    }
}
