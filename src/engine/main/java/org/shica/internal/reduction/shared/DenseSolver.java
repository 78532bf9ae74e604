package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.internal.arithmetic.blas.Lapack;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

/** Solves a small problem outright: G B G a = λ G a on the range of G, by {@code dsygvd}. */
final class DenseSolver implements FilterSolver {
    /** An eigenvalue of G this far below the largest is one of the zeros that a full tie leaves. */
    private static final double NULL_SPACE = 1e-14;

    private final Metric metric;
    private final int components;
    private final Matrix between;

    DenseSolver(Covariances covariances, Metric metric, int components, Workers workers) {
        this.metric = metric;
        this.components = components;
        between = covariances.between(Matrix.identity(covariances.layout().total()), workers);
    }

    @Override
    public Solution solve(double tolerance, int maxSteps, Workers workers) {
        int order = between.rows();
        Eigen range = Eigen.of(metric.apply(Matrix.identity(order)));
        int rank = (int) Arrays.stream(range.values())
                .filter(value -> value > NULL_SPACE * range.values()[0])
                .count();
        // With a = z V, where V holds the eigenvectors of G, the filters are z Λ V and the right-hand matrix is Λ.
        double[] values = Arrays.copyOf(range.values(), rank);
        Matrix basis = range.vectors().block(0, 0, rank, order).scaledRows(values);
        int count = Math.min(components, rank);
        Lapack.Pairs pairs = Lapack.sygvd(
                basis.congruent(between).data(),
                Matrix.identity(rank).scaledRows(values).data(),
                rank,
                1,
                count);
        Matrix filters = new Matrix(components, order);
        filters.setBlock(0, 0, new Matrix(count, rank, pairs.vectors()).times(basis));
        return new Solution(Arrays.copyOf(pairs.values(), components), filters, filters.times(between), 1, true);
    }
}
