package org.shica.internal.methods;

import java.util.Optional;
import java.util.Set;
import org.shica.Option;
import org.shica.Reduction;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.SharedReducer;
import org.shica.internal.reduction.whitened.ReducedData;

/** A way to unmix whitened views, which describes itself. Stateless. */
public interface Method {
    /** Returns the value of the option "method". */
    String name();

    /** Returns its name in print. */
    String title();

    /** Returns what follows its title in a paper's Methods section, to the end of the last sentence. */
    String describe(Settings settings);

    /** Returns the needs of options that it meets. */
    default Set<Option.Need> offers() {
        return Set.of();
    }

    /** Returns whether second moments are all that it needs. */
    default boolean secondOrder() {
        return false;
    }

    /** Returns whether it determines the components, and not only the space that they span. */
    default boolean separates() {
        return true;
    }

    /** Returns whether it counts the shared components first, and separates only those. */
    default boolean counts() {
        return false;
    }

    /** Returns the reduction that is part of the method, if it takes no other. */
    default Optional<Reduction> reduction() {
        return Optional.empty();
    }

    /** Returns the shared reduction as the method takes it. */
    default SharedReducer sharedReducer() {
        return new SharedReducer(false, false, false);
    }

    Estimate estimate(ReducedData data, FitContext context);
}
