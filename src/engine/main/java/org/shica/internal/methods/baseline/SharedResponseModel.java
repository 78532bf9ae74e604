package org.shica.internal.methods.baseline;

import java.util.Arrays;
import java.util.Optional;
import org.shica.Reduction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Method;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.ReducedData;

/** SRM (Chen et al., 2015). The reduction finds its orthonormal bases, so the components are the coordinates in those. */
public final class SharedResponseModel implements Method {
    @Override
    public String name() {
        return "srm";
    }

    @Override
    public String title() {
        return "SRM";
    }

    @Override
    public String describe(Settings settings) {
        return ", the shared response model (Chen et al., 2015).";
    }

    @Override
    public boolean separates() {
        return false;
    }

    @Override
    public Optional<Reduction> reduction() {
        return Optional.of(Reduction.SRM);
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Matrix[] unmixing = new Matrix[data.views()];
        Matrix[] mixing = new Matrix[data.views()];
        for (int i = 0; i < unmixing.length; i++) {
            ViewReduction view = context.views().get(i);
            // Otherwise a view's units would be its weight in the mean.
            double size = Math.sqrt(view.totalVariance()
                    / Arrays.stream(view.scale()).filter(factor -> factor != 0).count());
            unmixing[i] = view.dewhitening().scaled(1 / size);
            mixing[i] = view.whitening().scaled(size);
        }
        return Estimate.ofPlainMean(unmixing, mixing, data.moments(), new Estimate.Outcome(true, 0));
    }
}
