package org.shica.internal.trust;

import java.util.List;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.method.Estimate;
import org.shica.internal.method.FitContext;
import org.shica.internal.whitened.ReducedData;

/** Judges an estimate whose components are in their final order, and leaves tables and warnings in the context. */
public final class Trust {
    /** The stability below which a component is doubted. Two that are blended at random still score about 0.82. */
    public static final double MIN_STABLE = 0.9;

    private static final int MAX_LISTED = 6;

    private Trust() {}

    /** A bootstrap needs {@linkplain ReducedData#local local} data. */
    public static void assess(Estimate estimate, ReducedData data, FitContext context) {
        // A baseline has no model of the noise to judge by.
        if (!estimate.priors().isEmpty()) {
            Separation separation = Separation.of(estimate, data);
            context.tables().put("pair_standard_error", separation.standardError());
            context.tables().put("pair_flagged", separation.flagged());
            separation.warning().ifPresent(context.warnings()::add);
            ViewSharing sharing = ViewSharing.of(estimate.noiseVariance(), data);
            context.tables().put("view_sharing", Matrix.of(sharing.shares(), sharing.flagged()));
            sharing.warning(context.views()).ifPresent(context.warnings()::add);
        }
        if (context.settings().bootstrap() > 0) {
            Stability stability = Stability.of(estimate, data.local().orElseThrow(), context);
            context.tables().put("stability", Matrix.of(stability.scores()));
            stability.warning().ifPresent(context.warnings()::add);
        }
    }

    /** Returns the first few items, and how many more there are. */
    static String listed(List<String> items) {
        int shown = Math.min(MAX_LISTED, items.size());
        return String.join(", ", items.subList(0, shown))
                + (shown < items.size() ? " and " + (items.size() - shown) + " more" : "");
    }
}
