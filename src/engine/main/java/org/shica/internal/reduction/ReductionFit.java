package org.shica.internal.reduction;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.shica.Evidence;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.heldout.HeldOut;
import org.shica.internal.reduction.heldout.Subsample;

/** What a reduction found beside the rows: what it chose, and how its rows can be tested on time that it has not seen. */
public interface ReductionFit {
    /** Returns the part of the study to test on. */
    Subsample part(Reduced reduced);

    /**
     * Returns the components on that part.
     *
     * @param rows gives the part of the reduction's own whitened rows
     */
    HeldOut heldOut(Subsample part, Supplier<Matrix[]> rows, Executors inputs, Workers workers);

    /** Returns the count of the shared components, if the reduction made it and put those first. */
    default Optional<SharedCount> count() {
        return Optional.empty();
    }

    /** Returns the settings with what the reduction chose in place of "auto". */
    default Settings settled(Settings settings) {
        return settings;
    }

    /** Enters the evidence for that choice in the diagnostics' tables and back end. */
    default void explain(Map<Evidence, Matrix> tables, Map<String, String> backend) {}
}
