package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The locally optimal block conjugate gradient method (Knyazev, 2001), on vectors a with w = G a and B w carried along.
 * The Gram matrices are a wᵀ and w (B w)ᵀ, so G is never inverted. Each solution starts from the one before.
 */
final class Lobpcg implements FilterSolver {
    /** Spare vectors keep a small gap after the last wanted eigenvalue from slowing it down. */
    private static final int SPARE_VECTORS = 4;

    /** A start that knows nothing can stall for a step or two before it finds what is shared. */
    private static final int MIN_COLD_STEPS = 5;

    /** A direction with less than this share of the basis's largest Gram eigenvalue is rounding error. */
    private static final double SINGLE_DEPENDENCE = 2e-6;

    private static final double DOUBLE_DEPENDENCE = 1e-12;

    /** An eigenvalue's progress is measured against itself, or against this share of the largest if that is more. */
    private static final double MIN_RELATIVE_VALUE = 0.01;

    private final Covariances covariances;
    private final Metric metric;
    private final int components;
    private final int size;
    private final double dependence;
    private final NativeArray small;
    private Basis basis;
    private Basis spare;

    /** What the next solution starts from, as its vectors a. */
    private final Block start;

    private final Matrix probes;
    private boolean cold = true;

    /** Three groups of rows: the Ritz vectors, their residuals, and the last step. */
    private record Basis(Block a, Block w, Block bw) {
        Basis(Arena arena, int rows, int columns) {
            this(arena.block(rows, columns), arena.block(rows, columns), arena.block(rows, columns));
        }

        Basis rows(int first, int count) {
            return new Basis(a.rows(first, count), w.rows(first, count), bw.rows(first, count));
        }

        void setToProduct(Block coefficients, Basis other) {
            Blas.multiply(coefficients, other.a, a);
            Blas.multiply(coefficients, other.w, w);
            Blas.multiply(coefficients, other.bw, bw);
        }
    }

    /** Takes the {@link #probes} that a cold start is made of. */
    Lobpcg(Covariances covariances, Metric metric, int components, Matrix probes, Arena arena) {
        this.probes = probes;
        this.covariances = covariances;
        this.metric = metric;
        this.components = components;
        ChannelLayout layout = covariances.layout();
        size = components + SPARE_VECTORS;
        dependence = arena.single() ? SINGLE_DEPENDENCE : DOUBLE_DEPENDENCE;
        small = arena.array(3L * size, 3 * size);
        basis = new Basis(arena, 3 * size, layout.total());
        spare = new Basis(arena, 3 * size, layout.total());
        start = arena.block(size, layout.total());
    }

    /** Returns random filters, which are mostly the same in all views. */
    static Matrix probes(ChannelLayout layout, int components, long seed) {
        int size = components + SPARE_VECTORS;
        SplittableRandom random = new SplittableRandom(seed);
        Matrix common = layout.spread(Matrix.of(size, layout.slots(), (r, c) -> random.nextDouble(-1, 1)));
        return common.plus(0.1, Matrix.of(size, layout.total(), (r, c) -> random.nextDouble(-1, 1)));
    }

    /**
     * Starts the next solution from where other solvers ended, which must have seen no sample that is held out here.
     * Each knows its own B on its Ritz vectors, and the mean of those over the folds is close to the B of all samples.
     */
    void continueFrom(List<Lobpcg> others) {
        Block last = others.get(others.size() - 1).basis.w.rows(0, size);
        Block overlap = small.packed(0, size, size);
        for (int k = 0; k < others.size(); k++) {
            Basis ritz = others.get(k).basis.rows(0, size);
            Blas.multiply(last, ritz.a.transposed(), overlap);
            Blas.gemm(1, overlap, ritz.bw, k == 0 ? 0 : 1, start);
        }
        cold = false;
    }

    @Override
    public Solution solve(double tolerance, int maxSteps, Workers workers) {
        if (cold) {
            start.write(probes.data(), 0);
            covariances.within(start, basis.a.rows(0, size));
        } else {
            Elementwise.copy(start, basis.a.rows(0, size));
        }
        complete(basis.rows(0, size), workers);
        double[] values = rayleighRitz(size);
        int steps = 1;
        boolean converged = false;
        while (!converged && steps < maxSteps) {
            addResiduals(values, workers);
            double[] before = values;
            values = rayleighRitz(steps++ == 1 ? 2 * size : 3 * size);
            converged = progress(before, values) < tolerance && (!cold || steps >= MIN_COLD_STEPS);
        }
        cold = false;
        Elementwise.copy(basis.bw.rows(0, size), start);
        return new Solution(
                Arrays.copyOf(values, components),
                Arena.read(basis.w.rows(0, components)),
                Arena.read(start.rows(0, components)),
                steps,
                converged);
    }

    private void complete(Basis vectors, Workers workers) {
        metric.apply(vectors.a, vectors.w);
        covariances.between(vectors.w, vectors.bw, workers);
    }

    /** The residual B w − λ a, as a new vector a. */
    private void addResiduals(double[] values, Workers workers) {
        Basis residuals = basis.rows(size, size);
        Elementwise.copy(basis.bw.rows(0, size), residuals.a);
        for (int a = 0; a < size; a++) {
            Elementwise.add(-values[a], basis.a.rows(a, 1), residuals.a.rows(a, 1));
        }
        complete(residuals, workers);
    }

    /** Moves to the best vectors in the span of the first rows, and returns their eigenvalues. */
    private double[] rayleighRitz(int rows) {
        Basis span = basis.rows(0, rows);
        Matrix orthonormal = orthonormalising(gram(span.a, span.w));
        int count = Math.min(size, orthonormal.rows());
        Eigen ritz = Eigen.of(orthonormal.congruent(gram(span.w, span.bw)));
        Matrix best = new Matrix(size, rows);
        best.setBlock(
                0, 0, ritz.vectors().block(0, 0, count, orthonormal.rows()).times(orthonormal));
        spare.rows(0, size).setToProduct(coefficients(best), span);
        if (rows > size) {
            spare.rows(2 * size, size)
                    .setToProduct(coefficients(best.block(0, size, size, rows - size)), basis.rows(size, rows - size));
        }
        Basis used = basis;
        basis = spare;
        spare = used;
        return Arrays.copyOf(Arrays.copyOf(ritz.values(), count), size);
    }

    /** Returns combinations of the vectors that are orthonormal, without those that depend on the others. */
    private Matrix orthonormalising(Matrix gram) {
        double[] norms = Vectors.map(gram.diagonal(), square -> square > 0 ? 1 / Math.sqrt(square) : 0);
        Eigen eigen = Eigen.of(gram.scaledRows(norms).scaledColumns(norms));
        double[] kept = Arrays.stream(eigen.values())
                .filter(value -> value > dependence * eigen.values()[0])
                .toArray();
        if (kept.length == 0) {
            return new Matrix(1, gram.rows());
        }
        return eigen.vectors()
                .block(0, 0, kept.length, gram.rows())
                .scaledRows(Vectors.map(kept, value -> 1 / Math.sqrt(value)))
                .scaledColumns(norms);
    }

    private Matrix gram(Block left, Block right) {
        Block product = small.packed(0, left.rows(), right.rows());
        Blas.multiply(left, right.transposed(), product);
        Matrix gram = Arena.read(product);
        return gram.plus(1, gram.transposed()).scaled(0.5);
    }

    private Block coefficients(Matrix matrix) {
        Block block = small.packed(0, matrix.rows(), matrix.columns());
        block.write(matrix.data(), 0);
        return block;
    }

    private double progress(double[] before, double[] after) {
        double floor = Math.max(MIN_RELATIVE_VALUE * Math.abs(after[0]), Double.MIN_NORMAL);
        return IntStream.range(0, components)
                        .mapToDouble(a -> (after[a] - before[a]) / Math.max(floor, Math.abs(after[a])))
                        .sum()
                / components;
    }
}
