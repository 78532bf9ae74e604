package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.blas.Lapack;
import org.shica.internal.arithmetic.linalg.BlockEigensolver;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Workers;

/** Finds the leading eigenvectors of B w = λ G⁻¹ w, each time from where it ended before. One thread uses it. */
final class FilterSolver {
    /** Spare vectors keep a small gap after the last wanted eigenvalue from slowing the iteration down. */
    private static final int SPARE_VECTORS = 4;

    /** A count looks at the spare vectors too. With few components it needs more of them, since hum alone takes several. */
    private static final int MIN_CANDIDATES = 12;

    private static final int BASIS_BLOCKS = 6;

    /** A start that knows nothing can stall for a step or two before it finds what is shared. */
    private static final int MIN_COLD_STEPS = 5;

    /** An eigenvalue's progress is measured against itself, or against this share of the largest if that is more. */
    private static final double MIN_RELATIVE_VALUE = 0.01;

    /** An eigenvalue of G this far below the largest is one of the zeros that a full tie leaves. */
    private static final double NULL_SPACE = 1e-14;

    private final SharedProblem problem;
    private final Covariances covariances;
    private final Metric metric;
    private final int wanted;

    /** How many pairs a solution has. */
    private final int components;

    private final Block filters;

    /** The filters times B, and below them the like of the spare vectors: the next start. */
    private final Block images;

    private boolean cold = true;

    /**
     * The leading eigenpairs, until the solver's next. Rows beyond the rank of G are zeros.
     *
     * @param filters pairs × all channels
     * @param between the filters times B
     * @param steps how many products with B it took
     */
    record Solution(double[] values, Block filters, Block between, int steps, boolean converged) {}

    FilterSolver(SharedProblem problem, Covariances covariances) {
        this.problem = problem;
        this.covariances = covariances;
        int narrowest = IntStream.range(0, problem.layout().views())
                .map(problem.layout()::channels)
                .min()
                .orElseThrow();
        wanted = problem.request().components();
        components = problem.request().counts() ? Math.min(problem.probes().rows(), narrowest) : wanted;
        metric = new Metric(covariances, problem.arena());
        filters = problem.arena().block(components, problem.layout().total());
        images = problem.arena().block(problem.probes().rows(), filters.columns());
    }

    /** Returns random filters, which are the same in all views, so that their order does not matter. */
    static Block probes(ChannelLayout layout, SharedProblem.Request request, Arena arena) {
        Block probes = arena.block(
                Math.max(request.components() + SPARE_VECTORS, request.counts() ? MIN_CANDIDATES : 0), layout.total());
        SplittableRandom random = new SplittableRandom(request.seed());
        Matrix common = Matrix.of(probes.rows(), layout.slots(), (r, c) -> random.nextDouble(-1, 1));
        Matrix own = Matrix.of(probes.rows(), layout.maxChannels(), (r, c) -> random.nextDouble(-1, 1));
        for (int i = 0; i < layout.views(); i++) {
            layout.part(probes, i)
                    .write(
                            layout.spread(i, common)
                                    .plus(0.1, own.block(0, 0, own.rows(), layout.channels(i)))
                                    .data(),
                            0);
        }
        return probes;
    }

    /** Makes the next solution independent of those before. */
    void forget() {
        cold = true;
    }

    /** Starts the next solution where another solver ended, which must have seen no sample that is held out here. */
    void continueFrom(FilterSolver other) {
        Elementwise.copy(other.images, images);
        cold = false;
    }

    /** An iteration stops once a step raises the eigenvalues by less than the tolerance, as a share and on average. */
    Solution solve(Regularisation regularisation, double tolerance, int maxSteps, Workers workers) {
        metric.set(regularisation);
        try (Arena arena = problem.arena().sibling()) {
            return problem.request().plan().dense()
                    ? outright(arena, workers)
                    : iterate(tolerance, maxSteps, arena, workers);
        }
    }

    private Solution iterate(double tolerance, int maxSteps, Arena arena, Workers workers) {
        if (cold) {
            covariances.within(problem.probes(), images);
        }
        int least = cold ? MIN_COLD_STEPS : 2;
        cold = false;
        BlockEigensolver solver = new BlockEigensolver(
                (rows, product) -> covariances.between(rows, product, workers),
                metric::apply,
                images,
                BASIS_BLOCKS,
                arena);
        boolean converged = solver.solve(
                maxSteps,
                found -> found.steps() >= least && progress(found.previousValues(), found.values()) < tolerance);
        Elementwise.copy(solver.vectors(components), filters);
        Elementwise.copy(solver.images(images.rows()), images);
        return new Solution(
                Arrays.copyOf(solver.values(), components),
                filters,
                images.rows(0, components),
                solver.steps(),
                converged);
    }

    /** Solves G B G a = λ G a on the range of G, by {@code dsygvd}. */
    private Solution outright(Arena arena, Workers workers) {
        int order = filters.columns();
        Block between = arena.block(order, order);
        Block inverse = arena.block(order, order);
        covariances.between(arena.copyOf(Matrix.identity(order)), between, workers);
        metric.apply(arena.copyOf(Matrix.identity(order)), inverse);
        Eigen range = Eigen.of(Matrix.of(inverse));
        double[] values = Arrays.stream(range.values())
                .filter(value -> value > NULL_SPACE * range.values()[0])
                .toArray();
        int rank = values.length;
        // With a = z V, where V holds the eigenvectors of G, the filters are z Λ V and the right-hand matrix is Λ.
        Matrix basis = range.vectors().block(0, 0, rank, order).scaledRows(values);
        int count = Math.min(components, rank);
        Lapack.Pairs pairs = Lapack.sygvd(
                basis.congruent(Matrix.of(between)).data(),
                Matrix.identity(rank).scaledRows(values).data(),
                rank,
                1,
                count);
        filters.write(
                Arrays.copyOf(
                        new Matrix(count, rank, pairs.vectors()).times(basis).data(), components * order),
                0);
        Blas.multiply(filters, between, images.rows(0, components));
        return new Solution(Arrays.copyOf(pairs.values(), components), filters, images.rows(0, components), 1, true);
    }

    private double progress(double[] before, double[] after) {
        double floor = Math.max(MIN_RELATIVE_VALUE * Math.abs(after[0]), Double.MIN_NORMAL);
        return IntStream.range(0, wanted)
                        .mapToDouble(a -> (after[a] - before[a]) / Math.max(floor, Math.abs(after[a])))
                        .sum()
                / wanted;
    }
}
