package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/** Fits the filters without one fold, at one regularisation after another, and scores them on that fold. */
final class FoldFit {
    /** The score's surface is smooth, so its points need not be solved closely. */
    private static final double TOLERANCE = 0.02;

    private static final int MAX_STEPS = 30;

    /** A channel that is nearly still in one fold must not decide the score: its weight is that of this variance at most. */
    private static final double MIN_VARIANCE_SHARE = 0.1;

    private final ChannelLayout layout;
    private final Covariances training;
    private final Covariances heldOut;
    private final Metric metric;
    private final FilterSolver solver;

    /** Each view's share of the samples. */
    private final double[] trainingShares;

    private final double[] heldOutShares;

    /** The held-out mean less the training mean, 1 × all channels. */
    private final Matrix shift;

    /** For each view and channel, the inverse of its held-out variance, so that no loud fold or channel decides. */
    private final double[][] weights;

    /**
     * What held-out time says of one solution.
     *
     * @param correlations for each component, the mean correlation of a view with the others' mean
     */
    record Score(FilterSolver.Solution solution, MapGains.Sums sums, double[] correlations) {}

    FoldFit(SharedProblem problem, int fold, Workers workers) {
        layout = problem.layout();
        training = problem.covariances(Folds.without(fold));
        heldOut = problem.covariances(fold);
        metric = problem.metric(training);
        solver = problem.solver(training, metric, workers);
        trainingShares = problem.shares(Folds.without(fold));
        heldOutShares = problem.shares(fold);
        shift = Matrix.of(heldOut.mean()).plus(-1, Matrix.of(training.mean()));
        weights = new double[layout.views()][];
        Matrix usual = training.variances();
        Matrix unseen = heldOut.variances();
        Arrays.setAll(
                weights,
                i -> weights(
                        i, layout.part(usual, i).data(), layout.part(unseen, i).data(), problem.onPrincipalAxes()));
    }

    FilterSolver solver() {
        return solver;
    }

    Covariances training() {
        return training;
    }

    Score score(Regularisation regularisation, Workers workers) {
        metric.set(regularisation);
        FilterSolver.Solution solution = solver.solve(TOLERANCE, MAX_STEPS, workers);
        Matrix filters = solution.filters();
        OutputMoments fitted = OutputMoments.of(layout, filters, training.within(filters), solution.between());
        OutputMoments unseen =
                OutputMoments.of(layout, filters, heldOut.within(filters), heldOut.between(filters, workers));
        double[] correlations = new double[filters.rows()];
        Arrays.setAll(
                correlations,
                a -> IntStream.range(0, layout.views())
                                .mapToDouble(i -> unseen.correlation(i, a))
                                .sum()
                        / layout.views());
        return new Score(solution, predictionSums(filters, fitted.regressions(trainingShares), unseen), correlations);
    }

    /** New data are centred on the training mean, so the fold's own mean is part of what is to be predicted. */
    private MapGains.Sums predictionSums(Matrix filters, Matrix[] regressions, OutputMoments unseen) {
        Matrix group = MapGains.groupMaps(layout, regressions);
        Matrix offsets = Covariances.ofOthers(Matrix.sideBySide(IntStream.range(0, layout.views())
                .mapToObj(i -> layout.part(filters, i).timesTransposed(layout.part(shift, i)))
                .toArray(Matrix[]::new)));
        MapGains.Sums sums = MapGains.Sums.ZERO;
        for (int i = 0; i < layout.views(); i++) {
            Matrix offset = offsets.block(0, i, offsets.rows(), 1);
            sums = sums.plus(MapGains.Sums.of(
                    regressions[i],
                    layout.spread(i, group),
                    unseen.others()[i].plus(1, offset.timesTransposed(offset)).scaled(heldOutShares[i]),
                    unseen.channels()[i].plus(1, offset.times(layout.part(shift, i))),
                    weights[i]));
        }
        return sums;
    }

    /** Principal axes stand for many channels each, in proportion to their variance, so they all get one weight. */
    private double[] weights(int view, double[] usual, double[] variances, boolean onPrincipalAxes) {
        for (int c = 0; c < variances.length; c++) {
            double offset = shift.get(0, layout.offset(view) + c);
            double own = heldOutShares[view] > 0 ? (variances[c] + offset * offset) / heldOutShares[view] : 0;
            variances[c] = Math.max(own, MIN_VARIANCE_SHARE * usual[c]);
        }
        if (onPrincipalAxes) {
            Arrays.fill(variances, Vectors.sum(variances) / variances.length);
        }
        return Vectors.map(
                variances, variance -> variance > 0 && heldOutShares[view] > 0 ? 1 / (variance * layout.total()) : 0);
    }
}
