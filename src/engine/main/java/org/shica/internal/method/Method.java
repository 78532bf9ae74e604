package org.shica.internal.method;

import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.ReducedData;

/** A way to unmix whitened views. Stateless. Methods outside the engine are found by {@link java.util.ServiceLoader}. */
public interface Method {
    /** Returns the value of {@code --method}. */
    String name();

    Estimate estimate(ReducedData data, FitContext context);

    /** Returns whether second moments are all that it needs. */
    default boolean secondOrder() {
        return false;
    }

    /** Returns whether it leaves missing samples out, and does not take them for zeros. */
    default boolean handlesGaps() {
        return secondOrder();
    }

    /** Returns the settings with whatever the method forces, such as its reduction. */
    default Settings adjust(Settings settings) {
        return settings;
    }
}
