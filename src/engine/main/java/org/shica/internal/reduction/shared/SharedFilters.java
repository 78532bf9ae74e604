package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The shared reduction: the leading eigenvectors of B w = λ G⁻¹ w (see {@link Covariances} and {@link Metric}), at the tie
 * and ridge that do best on held-out time. All matrices are p × a view's rows.
 *
 * @param patterns a view's regression on its own outputs, or its shrunk regression on the mean of the other views'
 * @param outputs p × n for each view; none if they would be large, unless the views were sketched
 */
public record SharedFilters(Matrix[] filters, Matrix[] patterns, List<Matrix> outputs, SharedFit fit) {
    /** Over the root of the number of samples, this is a tenth or less of what sampling does to an eigenvalue. */
    private static final double TOLERANCE = 0.02;

    private static final int MAX_STEPS = 300;

    /** The most values of all views' outputs that are kept on the heap, in sample and again held out. */
    private static final long MAX_KEPT_VALUES = 1 << 22;

    private static final int MIN_HELD_OUT = 256;

    /** All that follows the search starts afresh, so the tie and ridge that it chose give the same bits if they are given. */
    public static SharedFilters of(SharedProblem problem, Workers workers) {
        SharedProblem.Request request = problem.request();
        List<FoldFit> folds = IntStream.range(0, problem.folds().count())
                .mapToObj(fold -> new FoldFit(problem, fold))
                .toList();
        List<FoldFit> searched = IntStream.range(0, folds.size())
                .filter(fold -> fold % request.plan().searchStep() == 0)
                .mapToObj(folds::get)
                .toList();
        GridSearch search = new GridSearch(searched, problem.ties(), problem.ridges(), workers);
        searched.forEach(fold -> fold.solver().forget());
        List<FoldFit.Score> scores = GridSearch.scores(folds, search.best(), workers);
        Trial chosen = Trial.of(search.best(), scores);

        Covariances all = problem.covariances(fold -> true);
        FilterSolver solver = new FilterSolver(problem, all);
        solver.continueFrom(folds.get(0).solver());
        long samples = problem.rows().samples();
        FilterSolver.Solution solution =
                solver.solve(search.best(), TOLERANCE / Math.sqrt((double) samples), MAX_STEPS, workers);
        toUnitVariance(solution, all, problem.arena());
        OutputMoments moments = OutputMoments.of(all, solution.filters(), solution.between(), problem.arena());

        ChannelLayout layout = problem.layout();
        Matrix[] filters = new Matrix[layout.views()];
        Arrays.setAll(filters, i -> layout.read(solution.filters(), i));
        long affordable = MAX_KEPT_VALUES / layout.views() / request.components();
        HeldOutRows[] byRank = new HeldOutRows[folds.size()];
        Matrix[] toOutputs = new Matrix[folds.size()];
        Workers serial = workers.serial();
        workers.forEach("", folds.size(), (fold, slot) -> {
            FilterSolver.Solution own = scores.get(fold).solution();
            byRank[fold] =
                    folds.get(fold).outputs(own.filters(), Math.max(MIN_HELD_OUT, affordable / folds.size()), serial);
            toOutputs[fold] = folds.get(fold).regression(filters, own);
        });
        return new SharedFilters(
                filters,
                patterns(moments, request.mapsFromOthers(), chosen.gains()),
                request.plan().wide() || samples <= affordable
                        ? List.of(problem.rows()
                                .times(
                                        layout.filters(i -> filters[i]),
                                        request.plan().single(),
                                        workers))
                        : List.of(),
                new SharedFit(
                        chosen,
                        search.trials().isEmpty() ? List.of(chosen) : search.trials(),
                        List.of(byRank),
                        List.of(toOutputs),
                        moments.own(),
                        moments.others(),
                        solution.values(),
                        request.plan().dense() ? "dsygvd" : "partial",
                        solution.steps(),
                        solution.converged()));
    }

    /** Gives each component a mean variance of 1, with the sign that makes its patterns mostly positive. */
    private static void toUnitVariance(FilterSolver.Solution solution, Covariances all, Arena arena) {
        try (Arena scratch = arena.sibling()) {
            Block within = scratch.unfilled(
                            solution.filters().rows(), solution.filters().columns())
                    .all();
            all.within(solution.filters(), within);
            for (int a = 0; a < within.rows(); a++) {
                double[] pattern = Matrix.of(within.rows(a, 1)).data();
                double variance =
                        Vectors.dot(Matrix.of(solution.filters().rows(a, 1)).data(), pattern)
                                / all.layout().views();
                double scale = variance > 0 ? Vectors.skewSign(pattern) / Math.sqrt(variance) : 0;
                Elementwise.scale(scale, solution.filters().rows(a, 1));
                Elementwise.scale(scale, solution.between().rows(a, 1));
            }
        }
    }

    private static Matrix[] patterns(OutputMoments moments, boolean fromOthers, MapGains gains) {
        Matrix[] patterns = new Matrix[moments.own().length];
        Arrays.setAll(
                patterns,
                i -> fromOthers
                        ? moments.regressor(i).times(moments.othersWithChannels(i))
                        : Eigen.pseudoInverse(moments.own()[i]).times(moments.ownWithChannels(i)));
        if (fromOthers) {
            gains.shrink(moments.covariances().layout(), patterns);
        }
        return patterns;
    }
}
