package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The shared reduction: the leading eigenvectors of B w = λ G⁻¹ w (see {@link Covariances} and {@link Metric}), and the
 * tie and ridge that do best on held-out time.
 */
public final class SharedSearch {
    /** Over the root of the number of samples, this is a tenth or less of what sampling does to an eigenvalue. */
    private static final double TOLERANCE = 0.02;

    private static final int MAX_STEPS = 300;

    private final SharedProblem problem;
    private final Workers workers;
    private final List<FoldFit> folds;
    private final Covariances all;
    private final FilterSolver solver;
    private List<Trial> trials = List.of();

    public SharedSearch(SharedProblem problem, Workers workers) {
        this.problem = problem;
        this.workers = workers;
        folds = IntStream.range(0, problem.folds().count())
                .mapToObj(fold -> new FoldFit(problem, fold))
                .toList();
        all = problem.covariances(fold -> true);
        solver = new FilterSolver(problem, all);
    }

    public int components() {
        return problem.request().components();
    }

    /** Returns the best tie and ridge, of those that the request leaves open. */
    public Regularisation tune() {
        try (Owner owner = new Owner()) {
            Optional<SharedProblem> part = problem.toTuneOn(workers, owner);
            List<FoldFit> searched = IntStream.range(0, folds.size())
                    .filter(fold -> fold % problem.request().plan().searchStep() == 0)
                    .mapToObj(fold ->
                            part.map(shorter -> new FoldFit(shorter, fold)).orElse(folds.get(fold)))
                    .toList();
            GridSearch search = new GridSearch(searched, problem.ties(), problem.ridges(), workers);
            trials = search.trials();
            return search.best();
        }
    }

    /** Returns the nearest tie and ridge that the request and the channels allow. */
    public Regularisation nearest(Regularisation wanted) {
        return new Regularisation(nearest(problem.ties(), wanted.tie()), nearest(problem.ridges(), wanted.ridge()));
    }

    /** Starts afresh, so a tie and ridge that were chosen give the same bits if they are given. It ends the solution before. */
    public SharedSolution solve(Regularisation regularisation) {
        folds.forEach(fold -> fold.solver().forget());
        List<FoldFit.Score> scores = GridSearch.scores(folds, regularisation, workers);
        solver.continueFrom(folds.get(0).solver());
        FilterSolver.Solution whole = solver.solve(
                regularisation, TOLERANCE / Math.sqrt((double) problem.rows().samples()), MAX_STEPS, workers);
        return new SharedSolution(
                problem, all, whole, folds, scores, Trial.of(regularisation, scores), trials, workers);
    }

    private static double nearest(double[] values, double wanted) {
        return Arrays.stream(values)
                .boxed()
                .min(Comparator.comparingDouble(value -> Math.abs(value - wanted)))
                .orElseThrow();
    }
}
