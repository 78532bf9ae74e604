package org.shica.internal.methods.baseline;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.shica.Option;
import org.shica.Reduction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Method;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.SharedOutputs;
import org.shica.internal.reduction.SharedReducer;
import org.shica.internal.reduction.whitened.ReducedData;

/** Correlated component analysis: the shared reduction with one filter for all views, and nothing after it. */
public record CorrelatedComponents() implements Method {
    @Override
    public String name() {
        return "corrca";
    }

    @Override
    public String title() {
        return "CorrCA";
    }

    @Override
    public String describe(Settings settings) {
        return " (correlated component analysis; Parra, Haufe and Dmochowski, 2018), with a ridge of "
                + settings.values().text(Settings.RIDGE)
                + ". Maps are regressions on the other subjects' mean, shrunk toward the group's.";
    }

    @Override
    public Set<Option.Need> offers() {
        return Set.of(Option.Need.MISSING_SAMPLES);
    }

    @Override
    public Optional<Reduction> reduction() {
        return Optional.of(Reduction.SHARED);
    }

    @Override
    public SharedReducer sharedReducer() {
        return new SharedReducer(true, true, false);
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        SharedOutputs shared = SharedOutputs.of(context.reduced());
        Matrix[] mixing = new Matrix[data.views()];
        Arrays.fill(mixing, Matrix.identity(data.components()));
        return Estimate.withMaps(
                shared.frames().toArray(Matrix[]::new),
                mixing,
                data.moments(),
                new Estimate.Outcome(shared.fit().converged(), shared.fit().steps()));
    }
}
