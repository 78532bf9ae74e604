package org.shica.internal.methods.baseline;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Method;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.ReducedData;

/** MultiViewICA (Richard et al., 2020), with its noise level fixed at 1. All views move at once, from CanICA's answer. */
public final class MultiViewIca implements Method {
    private static final double START_TOLERANCE = 1e-3;
    private static final int START_ITERATIONS = 100;

    @Override
    public String name() {
        return "mvica";
    }

    @Override
    public String title() {
        return "MultiViewICA";
    }

    @Override
    public String describe(Settings settings) {
        return " (Richard et al., 2020).";
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Matrix[] covariances = new Matrix[data.views()];
        Arrays.setAll(covariances, data.moments()::within);
        Minimiser<LogCoshLoss> end = Picard.of(context.settings(), context.workers())
                .minimise(new LogCoshLoss(data, covariances, start(data, context)));
        Matrix[] unmixing = end.point().unmixing();
        Matrix[] mixing = Arrays.stream(unmixing).map(Matrix::inverse).toArray(Matrix[]::new);
        return Estimate.ofPlainMean(unmixing, mixing, data.moments(), Estimate.Outcome.of(end));
    }

    /** A regression is nearly singular in a view that lacks a component, so the nearest rotation stands in for it. */
    private static Matrix[] start(ReducedData data, FitContext context) {
        Picard rough = new Picard(START_TOLERANCE, START_ITERATIONS, context.workers());
        GroupSources sources = GroupSources.of(GroupSources.canonicalAxes(data, context), data, rough);
        return Arrays.stream(sources.regressions()).map(Eigen::orthonormalRows).toArray(Matrix[]::new);
    }
}
