package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.StackedRows;

/** Fits the filters without one fold, at one regularisation after another, and scores them on that fold. */
final class FoldFit {
    /** The score's surface is smooth, so its points need not be solved closely. */
    private static final double TOLERANCE = 0.02;

    private static final int MAX_STEPS = 30;

    /** A channel that is nearly still in one fold must not decide the score: its weight is that of this variance at most. */
    private static final double MIN_VARIANCE_SHARE = 0.1;

    private final SharedProblem problem;
    private final int fold;
    private final ChannelLayout layout;
    private final Covariances training;
    private final Covariances heldOut;
    private final FilterSolver solver;

    /** For each view, its held-out mean less its training mean. */
    private final Matrix[] shifts;

    /** For each view and channel, the inverse of its held-out variance, so that no loud fold or channel decides. */
    private final double[][] weights;

    /**
     * What held-out time says of one solution.
     *
     * @param correlations for each component, the mean correlation of a view with the others' mean
     */
    record Score(FilterSolver.Solution solution, MapGains.Sums sums, double[] correlations) {}

    FoldFit(SharedProblem problem, int fold) {
        this.problem = problem;
        this.fold = fold;
        layout = problem.layout();
        training = problem.covariances(other -> other != fold);
        heldOut = problem.covariances(other -> other == fold);
        solver = new FilterSolver(problem, training);
        shifts = new Matrix[layout.views()];
        Arrays.setAll(shifts, i -> heldOut.mean(i).plus(-1, training.mean(i)));
        weights = new double[layout.views()][];
        Arrays.setAll(weights, this::weights);
    }

    FilterSolver solver() {
        return solver;
    }

    Score score(Regularisation regularisation, Workers workers) {
        FilterSolver.Solution solution = solver.solve(regularisation, TOLERANCE, MAX_STEPS, workers);
        int p = problem.request().components();
        Block filters = solution.filters().rows(0, p);
        try (Arena arena = problem.arena().sibling()) {
            Block between = arena.unfilled(filters.rows(), filters.columns()).all();
            heldOut.between(filters, between, workers);
            OutputMoments fitted =
                    OutputMoments.of(training, filters, solution.between().rows(0, p), arena);
            OutputMoments unseen = OutputMoments.of(heldOut, filters, between, arena);
            double[] correlations = new double[filters.rows()];
            Arrays.setAll(
                    correlations,
                    a -> IntStream.range(0, layout.views())
                                    .mapToDouble(i -> unseen.correlation(i, a))
                                    .sum()
                            / layout.views());
            return new Score(solution, predictionSums(filters, fitted, unseen), correlations);
        }
    }

    /** Returns the outputs of some filters on the start of the fold, about the mean of the training time. */
    HeldOutRows outputs(Block filters, Workers workers) {
        Span span = problem.kept(fold);
        Stretches start = Stretches.of(span.from(), span.to());
        List<StackedRows.Filter> byView = layout.filters(i -> layout.read(filters, i));
        Matrix[] rows =
                problem.rows().select(start).times(byView, problem.arena().single(), workers);
        Presence present = problem.presence().select(start);
        for (int i = 0; i < rows.length; i++) {
            double[] offsets =
                    byView.get(i).operator().timesTransposed(training.mean(i)).data();
            int count = rows[i].columns();
            for (int stretch = 0, from = 0; from < count; from = (int) present.end(stretch++)) {
                for (int a = 0; a < offsets.length && present.has(i, from); a++) {
                    Vectors.shift(
                            rows[i].data(), a * count + from, a * count + (int) present.end(stretch), -offsets[a]);
                }
            }
        }
        return new HeldOutRows(span.from(), rows);
    }

    /** Returns the regression of some filters' sum over views on that of a solution's, on the training time. */
    Matrix regression(Matrix[] target, FilterSolver.Solution own) {
        try (Arena arena = problem.arena().sibling()) {
            Block withSum = arena.unfilled(own.filters().rows(), layout.total()).all();
            training.within(own.filters(), withSum);
            Elementwise.add(layout.views() - 1, own.between(), withSum);
            Matrix cross = new Matrix(withSum.rows(), withSum.rows());
            Matrix squares = cross;
            for (int i = 0; i < target.length; i++) {
                Matrix part = layout.read(withSum, i);
                cross = cross.plus(1, target[i].timesTransposed(part));
                squares = squares.plus(1, layout.read(own.filters(), i).timesTransposed(part));
            }
            return cross.times(Eigen.pseudoInverse(squares));
        }
    }

    /** New data are centred on the training mean, so the fold's own mean is part of what is to be predicted. */
    private MapGains.Sums predictionSums(Block filters, OutputMoments fitted, OutputMoments unseen) {
        int m = layout.views();
        Matrix[] regressors = new Matrix[m];
        Arrays.setAll(regressors, fitted::regressor);
        IntFunction<Matrix> regression = i -> regressors[i].times(fitted.othersWithChannels(i));
        Matrix group = MapGains.groupMaps(layout, filters.rows(), regression);
        Matrix offsets = Covariances.ofOthers(Matrix.stacked(IntStream.range(0, m)
                .mapToObj(i -> shifts[i].timesTransposed(layout.read(filters, i)))
                .toArray(Matrix[]::new)));
        MapGains.Sums sums = MapGains.Sums.ZERO;
        for (int i = 0; i < m; i++) {
            Matrix offset = offsets.selectRows(i);
            sums = sums.plus(MapGains.Sums.of(
                    regression.apply(i),
                    layout.spread(i, group),
                    unseen.others()[i].plus(1, offset.transposedTimes(offset)).scaled(heldOut.share(i)),
                    unseen.othersWithChannels(i).plus(1, offset.transposedTimes(shifts[i])),
                    weights[i]));
        }
        return sums;
    }

    /** The rows of a sketch stand for many channels each, in proportion to their variance, so they all get one weight. */
    private double[] weights(int view) {
        double share = heldOut.share(view);
        double[] usual = training.variances(view);
        double[] variances = heldOut.variances(view);
        for (int c = 0; c < variances.length; c++) {
            double offset = shifts[view].get(0, c);
            variances[c] =
                    Math.max(share > 0 ? (variances[c] + offset * offset) / share : 0, MIN_VARIANCE_SHARE * usual[c]);
        }
        if (problem.request().plan().wide()) {
            Arrays.fill(variances, Vectors.sum(variances) / variances.length);
        }
        return Vectors.map(variances, variance -> variance > 0 && share > 0 ? 1 / (variance * layout.total()) : 0);
    }
}
