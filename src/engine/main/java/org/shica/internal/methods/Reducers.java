package org.shica.internal.methods;

import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.Reducer;
import org.shica.internal.reduction.SrmReducer;

/** The strategy behind each {@link Reduction}. A constant without one does not compile. */
public final class Reducers {
    private Reducers() {}

    public static Reducer of(Settings settings) {
        return switch (settings.reduction()) {
            case PCA -> new PcaReducer();
            case SRM -> new SrmReducer();
            case SHARED -> Methods.of(settings).sharedReducer();
        };
    }
}
