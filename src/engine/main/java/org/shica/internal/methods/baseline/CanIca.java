package org.shica.internal.methods.baseline;

import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Method;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.ReducedData;

/** CanICA (Varoquaux et al., 2010): GroupICA on views that are whitened first. */
public final class CanIca implements Method {
    @Override
    public String name() {
        return "canica";
    }

    @Override
    public String title() {
        return "CanICA";
    }

    @Override
    public String describe(Settings settings) {
        return " (Varoquaux et al., 2010).";
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Picard picard = Picard.of(context.settings(), context.workers());
        return GroupSources.of(GroupSources.canonicalAxes(data, context), data, picard)
                .estimate(data);
    }
}
