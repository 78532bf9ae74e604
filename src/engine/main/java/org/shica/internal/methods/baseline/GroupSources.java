package org.shica.internal.methods.baseline;

import java.util.Arrays;
import java.util.Optional;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.data.Samples;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.FusedPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.secondorder.MultisetCca;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * The independent components of p group signals, each a combination of all the stacked views.
 *
 * @param regressions each view's least-squares estimate of those components, p × p
 */
record GroupSources(Matrix[] regressions, Estimate.Outcome outcome) {
    /** Up to this many values, the group signals are kept, which makes a pass m times cheaper. */
    private static final long MAX_KEPT = 1 << 23;

    /** Returns the leading principal axes of the stacked whitened views, p × mp. They are Multiset CCA's vectors. */
    static Matrix canonicalAxes(ReducedData data, FitContext context) {
        MultisetCca solution = context.clock()
                .time(
                        Stopwatch.Stage.EIGEN,
                        () -> MultisetCca.solve(
                                data.moments(), context.settings().get(Settings.EIGENSOLVER), context.workers()));
        context.backend().put("eigensolver", solution.solver());
        return solution.vectors();
    }

    /** Takes the axes, p × mp, that give the group signals. */
    static GroupSources of(Matrix axes, ReducedData data, Picard picard) {
        int p = axes.rows();
        Matrix withViews = data.moments().after(axes);
        Matrix whitening = Eigen.inverseRoot(withViews.timesTransposed(axes));
        Minimiser<LogCoshLoss> ica = separate(whitening.times(axes), data, picard);
        Matrix rotation = ica.point().unmixing()[0];
        double[] toUnitVariance = Vectors.map(rotation.timesTransposed(rotation).diagonal(), v -> 1 / Math.sqrt(v));
        Matrix cross = rotation.scaledRows(toUnitVariance).times(whitening).times(withViews);
        Matrix[] regressions = new Matrix[data.views()];
        Arrays.setAll(
                regressions,
                i -> cross.block(0, i * p, p, p).times(data.moments().within(i).inverse()));
        return new GroupSources(regressions, Estimate.Outcome.of(ica));
    }

    /**
     * Returns the model. Each view's maps are its regression on the shared response, as in dual regression: inverting
     * its unmixing would blow up every component that the view lacks.
     */
    Estimate estimate(ReducedData data) {
        int p = data.components();
        Matrix averaging = Matrix.sideBySide(regressions).scaled(1.0 / regressions.length);
        Matrix withViews = data.moments().after(averaging);
        Matrix maps = withViews.timesTransposed(averaging).inverse().times(withViews);
        Matrix[] mixing = new Matrix[regressions.length];
        Arrays.setAll(mixing, i -> maps.block(0, i * p, p, p).transposed());
        return Estimate.ofPlainMean(regressions, mixing, data.moments(), outcome);
    }

    private static Minimiser<LogCoshLoss> separate(Matrix toWhiteSignals, ReducedData data, Picard picard) {
        int p = toWhiteSignals.rows();
        Matrix[] identity = {Matrix.identity(p)};
        Optional<SampleData> sampled = data.withSamples().filter(unused -> p * data.samples() <= MAX_KEPT);
        if (sampled.isEmpty()) {
            return picard.minimise(new LogCoshLoss(through(toWhiteSignals, data), identity, identity));
        }
        Matrix signals = sampled.get().project(toWhiteSignals);
        Samples rows = (first, count, into, stride) -> {
            for (int a = 0; a < p; a++) {
                System.arraycopy(signals.data(), a * signals.columns() + (int) first, into, a * stride, count);
            }
        };
        try (FusedPass pass = new FusedPass(() -> rows, p, data.samples(), Kernels.active(), picard.workers())) {
            return picard.minimise(new LogCoshLoss(pass, identity, identity));
        }
    }

    /** Returns a pass over the signals that reads the views each time. */
    static DataPass through(Matrix toSignals, DataPass views) {
        return (operator, response) -> {
            PassMeans means = views.run(operator.times(toSignals), response);
            return new PassMeans(means.cross().timesTransposed(toSignals), means.statistics());
        };
    }
}
