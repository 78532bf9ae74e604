package org.shica.internal.registry;

import org.shica.internal.reduce.PcaReducer;
import org.shica.internal.reduce.Reducer;
import org.shica.internal.reduce.SrmReducer;
import org.shica.internal.settings.Settings;

/** The strategy behind each {@link Reduction}. A constant without one does not compile. */
public final class Reducers {
    private Reducers() {}

    public static Reducer of(Settings settings) {
        return switch (settings.get(Settings.REDUCE)) {
            case PCA -> new PcaReducer();
            case SRM -> new SrmReducer();
            case SHARED -> Methods.of(settings).sharedReducer();
        };
    }
}
