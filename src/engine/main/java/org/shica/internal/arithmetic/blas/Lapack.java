package org.shica.internal.arithmetic.blas;

import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.openblas.global.openblas;
import org.shica.NumericalException;
import org.shica.ResourceException;

/** Symmetric eigenproblems. A symmetric matrix reads the same by rows and by columns, so nothing is transposed. */
public final class Lapack {
    /** One more, and the workspace's length no longer fits LAPACK's 32-bit integers. */
    public static final int MAX_ORDER = 32_766;

    private static final byte VECTORS = 'V';
    private static final byte LOWER = 'L';

    private static final byte BY_INDEX = 'I';

    /** Columns of workspace that let the reduction to tridiagonal form run blocked. */
    private static final int BLOCK = 64;

    /**
     * Leading eigenpairs.
     *
     * @param values largest first
     * @param vectors one row for each value
     */
    public record Pairs(double[] values, double[] vectors) {}

    private Lapack() {}

    /** Returns the bytes of native memory that {@link #sygvd} takes. */
    public static long sygvdBytes(int order) {
        return 32L * order * order;
    }

    /**
     * Solves C u = λ D u with {@code dsygvd}, where D is made of the diagonal blocks of C. Vectors have uᵀ D u = 1.
     *
     * @param block the order of each diagonal block
     * @param count how many leading pairs to return
     */
    public static Pairs sygvd(double[] c, int order, int block, int count) {
        return sygvd(c, c, order, block, count);
    }

    /** Does the same with D made of the diagonal blocks of another matrix. */
    public static Pairs sygvd(double[] c, double[] d, int order, int block, int count) {
        int length = divideAndConquerLength(order);
        try (NativeMatrix a = NativeMatrix.copyOf(c, order, order);
                NativeMatrix b = new NativeMatrix(order, order);
                Workspace work = new Workspace(order, length, 3 + 5 * order);
                NativeCall call = NativeCall.begin()) {
            for (int row = 0; row < order; row++) {
                int start = row * order + row / block * block;
                b.write(start, d, start, block);
            }
            int info = openblas.LAPACKE_dsygvd_work(
                    LAPACK_COL_MAJOR,
                    1,
                    VECTORS,
                    LOWER,
                    order,
                    call.use(a, 0),
                    order,
                    call.use(b, 0),
                    order,
                    work.values(),
                    work.doubles(),
                    length,
                    work.integers(0),
                    3 + 5 * order);
            if (info > order) {
                throw new NumericalException("dsygvd: the covariance of view " + (info - order - 1) / block
                        + " is not positive definite. Ask for fewer components.");
            }
            check("dsygvd", info);
            return leading(work, a, order, count);
        }
    }

    /** Returns the leading eigenpairs of a symmetric matrix, with orthonormal vectors. */
    public static Pairs symmetric(double[] matrix, int order, int count) {
        return order > 32 && count <= order / 4 ? syevr(matrix, order, count) : syevd(matrix, order, count);
    }

    private static Pairs syevd(double[] matrix, int order, int count) {
        int length = divideAndConquerLength(order);
        try (NativeMatrix a = NativeMatrix.copyOf(matrix, order, order);
                Workspace work = new Workspace(order, length, 3 + 5 * order);
                NativeCall call = NativeCall.begin()) {
            check(
                    "dsyevd",
                    openblas.LAPACKE_dsyevd_work(
                            LAPACK_COL_MAJOR,
                            VECTORS,
                            LOWER,
                            order,
                            call.use(a, 0),
                            order,
                            work.values(),
                            work.doubles(),
                            length,
                            work.integers(0),
                            3 + 5 * order));
            return leading(work, a, order, count);
        }
    }

    private static Pairs syevr(double[] matrix, int order, int count) {
        int length = (26 + BLOCK) * order;
        // Room for every vector, which a tie at the edge of the range may need. Untouched pages cost nothing.
        try (NativeMatrix a = NativeMatrix.copyOf(matrix, order, order);
                NativeMatrix vectors = new NativeMatrix(order, order);
                Workspace work = new Workspace(order, length, 12 * order + 1);
                NativeCall call = NativeCall.begin()) {
            IntPointer found = work.integers(12 * order);
            int info = openblas.LAPACKE_dsyevr_work(
                    LAPACK_COL_MAJOR,
                    VECTORS,
                    BY_INDEX,
                    LOWER,
                    order,
                    call.use(a, 0),
                    order,
                    0,
                    0,
                    order - count + 1,
                    order,
                    0,
                    found,
                    work.values(),
                    call.use(vectors, 0),
                    order,
                    work.integers(10 * order),
                    work.doubles(),
                    length,
                    work.integers(0),
                    10 * order);
            if (info == 0 && found.get() == count) {
                return leading(work, vectors, count, count);
            }
        }
        // The subset driver can fail, or return too few pairs, on near ties.
        return syevd(matrix, order, count);
    }

    private static int divideAndConquerLength(int order) {
        if (order > MAX_ORDER) {
            throw new ResourceException(
                    "An eigenproblem of order " + order + " is beyond LAPACK's limit of " + MAX_ORDER
                            + ". Use fewer components or channels, or option 'eigensolver=partial'.",
                    null);
        }
        long least = 1 + 6L * order + 2L * order * order;
        return (int) Math.min(Integer.MAX_VALUE, least + (long) BLOCK * (order + 2 * BLOCK));
    }

    /** LAPACK returns its pairs smallest first. */
    private static Pairs leading(Workspace work, NativeMatrix vectors, int found, int count) {
        int order = vectors.columns();
        Pairs pairs = new Pairs(new double[count], new double[count * order]);
        for (int k = 0; k < count; k++) {
            work.memory.read(found - 1 - k, pairs.values, k, 1);
            vectors.read((long) (found - 1 - k) * order, pairs.vectors, k * order, order);
        }
        return pairs;
    }

    static void check(String routine, int info) {
        if (info < 0) {
            throw new NumericalException(routine + ": argument " + -info + " is illegal. This is a fault of shica.");
        }
        if (info > 0) {
            throw new NumericalException(routine + ": the eigenvalues did not converge (info " + info
                    + "). The matrix probably holds NaN or infinity: check the data for extreme values.");
        }
    }

    /** One allocation that holds the eigenvalues, then the real workspace, then the integer one. */
    private static final class Workspace implements AutoCloseable {
        private final NativeMatrix memory;
        private final int order;
        private final int doubles;
        private final DoublePointer start;

        Workspace(int order, int doubles, int integers) {
            this.order = order;
            this.doubles = doubles;
            memory = new NativeMatrix((long) order + doubles + integers, 1);
            memory.lease.acquire();
            start = memory.pointer(0);
        }

        DoublePointer values() {
            return start;
        }

        DoublePointer doubles() {
            return new DoublePointer(start).position(order);
        }

        IntPointer integers(int first) {
            return new IntPointer(start).position(2 * ((long) order + doubles) + first);
        }

        @Override
        public void close() {
            memory.lease.release();
            memory.close();
        }
    }
}
