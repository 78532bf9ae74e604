package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The shared reduction: the leading eigenvectors of B w = λ G⁻¹ w (see {@link Covariances} and {@link Metric}), at the
 * tie and ridge that do best on held-out time. All matrices are p × a view's kept, scaled channels.
 *
 * @param patterns a view's regression on its own outputs, or its shrunk regression on the mean of the other views'
 * @param outputs p × n for each view; none if they would be large
 */
public record SharedFilters(Matrix[] filters, Matrix[] patterns, List<Matrix> outputs, SharedFit fit) {
    /** Over the root of the number of samples, this is a tenth or less of what sampling does to an eigenvalue. */
    private static final double TOLERANCE = 0.02;

    private static final int MAX_STEPS = 300;

    /** The most values of all views' outputs that are kept on the heap, in sample and again held out. */
    private static final long MAX_KEPT_VALUES = 1 << 22;

    /** Takes the views' sketches too, if they are wide enough to have any. */
    public static SharedFilters of(
            List<SharedView> views,
            ChannelLayout layout,
            Sweep.@Nullable Views sketches,
            SharedRequest request,
            Workers workers) {
        return WideViews.suits(layout, views.get(0).samples())
                ? WideViews.reduce(views, layout, sketches, request, workers)
                : direct(views, layout, false, request, workers);
    }

    /** Works on the channels as they are. Principal axes always come with their outputs. */
    static SharedFilters direct(
            List<SharedView> views,
            ChannelLayout layout,
            boolean onPrincipalAxes,
            SharedRequest request,
            Workers workers) {
        try (SharedProblem problem = new SharedProblem(views, layout, onPrincipalAxes, request, workers)) {
            FoldFit[] folds = new FoldFit[Folds.COUNT];
            Workers serial = workers.serial();
            workers.forEach("", folds.length, (fold, slot) -> folds[fold] = new FoldFit(problem, fold, serial));
            GridSearch search = new GridSearch(
                    List.of(folds), problem.isLarge() ? 2 : 1, problem.ties(), problem.ridges(), workers);

            Covariances all = problem.covariances(Folds.without(Folds.NONE));
            Metric metric = problem.metric(all);
            metric.set(search.best().regularisation());
            FilterSolver solver = problem.solver(all, metric, workers);
            if (solver instanceof Lobpcg next) {
                next.continueFrom(
                        Arrays.stream(folds).map(fold -> (Lobpcg) fold.solver()).toList());
            }
            FilterSolver.Solution solution =
                    solver.solve(TOLERANCE / Math.sqrt((double) views.get(0).samples()), MAX_STEPS, workers);

            Matrix within = all.within(solution.filters());
            double[] scales = unitVariance(solution.filters(), within, layout.views());
            Matrix filters = solution.filters().scaledRows(scales);
            within = within.scaledRows(scales);
            OutputMoments moments =
                    OutputMoments.of(layout, filters, within, solution.between().scaledRows(scales));
            Matrix[] patterns = byView(layout, within);
            if (request.mapsFromOthers()) {
                patterns = moments.regressions(problem.shares(Folds.without(Folds.NONE)));
                search.best().gains().shrink(layout, patterns);
            } else {
                for (int i = 0; i < patterns.length; i++) {
                    patterns[i] = Eigen.pseudoInverse(moments.own()[i]).times(patterns[i]);
                }
            }

            HeldOutRows[] byRank = new HeldOutRows[folds.length];
            HeldOutRows[] heldOut = new HeldOutRows[folds.length];
            workers.forEach("", folds.length, (fold, slot) -> {
                FilterSolver.Solution own = search.solutions().get(fold);
                byRank[fold] = heldOut(problem, views, fold, folds[fold].training(), own.filters(), serial);
                Matrix map = regression(filters, own, folds[fold].training(), layout.views());
                heldOut[fold] = byRank[fold].through(view -> map);
            });
            FoldSamples tiles = problem.tiles();
            boolean keep =
                    onPrincipalAxes || tiles.folds().samples() * layout.views() * filters.rows() <= MAX_KEPT_VALUES;
            return new SharedFilters(
                    byView(layout, filters),
                    patterns,
                    keep ? List.of(tiles.filter(filters, 0, tiles.folds().tiles(), workers)) : List.of(),
                    new SharedFit(
                            search.best(),
                            search.trials(),
                            List.of(heldOut),
                            List.of(byRank),
                            moments.own(),
                            moments.others(),
                            solution.values(),
                            problem.solverName(),
                            solution.steps(),
                            solution.converged()));
        }
    }

    /** Returns each component's factor to a mean variance of 1, with the sign that makes its patterns mostly positive. */
    private static double[] unitVariance(Matrix filters, Matrix within, int views) {
        double[] scales = new double[filters.rows()];
        for (int a = 0; a < scales.length; a++) {
            double[] row = within.row(a);
            double variance = Vectors.dot(filters.row(a), row) / views;
            scales[a] = variance > 0 ? Vectors.skewSign(row) / Math.sqrt(variance) : 0;
        }
        return scales;
    }

    /** Returns the regression of some filters' sum over views on that of a fold's own, on the fold's training time. */
    private static Matrix regression(Matrix target, FilterSolver.Solution own, Covariances training, int views) {
        Matrix withSum = training.within(own.filters()).plus(views - 1, own.between());
        return target.timesTransposed(withSum)
                .times(Eigen.pseudoInverse(own.filters().timesTransposed(withSum)));
    }

    private static HeldOutRows heldOut(
            SharedProblem problem,
            List<SharedView> views,
            int fold,
            Covariances training,
            Matrix filters,
            Workers workers) {
        ChannelLayout layout = problem.layout();
        Folds folds = problem.tiles().folds();
        long tiles =
                Math.max(1, MAX_KEPT_VALUES / ((long) Folds.COUNT * layout.views() * filters.rows() * folds.width()));
        int firstTile = folds.firstTile(fold);
        Matrix[] rows = problem.tiles()
                .filter(filters, firstTile, (int) Math.min(firstTile + tiles, folds.firstTile(fold + 1)), workers);
        long first = folds.start(firstTile);
        Matrix mean = Matrix.of(training.mean());
        for (int i = 0; i < rows.length; i++) {
            double[] offsets = layout.part(filters, i)
                    .timesTransposed(layout.part(mean, i))
                    .data();
            BitSet missing = views.get(i).centring().missing();
            int count = rows[i].columns();
            BitSet gaps = first < missing.length() ? missing.get((int) first, (int) first + count) : new BitSet();
            for (int from = gaps.nextClearBit(0), to; from < count; from = gaps.nextClearBit(to)) {
                to = from < gaps.length() ? gaps.nextSetBit(from) : count;
                for (int a = 0; a < offsets.length; a++) {
                    Vectors.shift(rows[i].data(), a * count + from, a * count + to, -offsets[a]);
                }
            }
        }
        return new HeldOutRows(first, rows);
    }

    private static Matrix[] byView(ChannelLayout layout, Matrix stacked) {
        return IntStream.range(0, layout.views())
                .mapToObj(i -> layout.part(stacked, i))
                .toArray(Matrix[]::new);
    }
}
