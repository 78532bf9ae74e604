package org.shica.internal.methods;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;

/**
 * What a method works with, and where it leaves its findings. One thread uses it.
 *
 * @param settings with numbers in place of "auto"
 * @param tables for the diagnostics; not for anything by component, whose order is settled later
 * @param backend entries for the diagnostics' back end, such as the eigensolver
 */
public record FitContext(
        Settings settings,
        Plan plan,
        Reduced reduced,
        Workers workers,
        Stopwatch clock,
        @Nullable Path checkpoint,
        Optional<WarmStart> earlier,
        List<Finding> findings,
        Map<Evidence, Matrix> tables,
        Map<String, String> backend) {
    /** Starts with no findings. */
    public FitContext(
            Settings settings,
            Plan plan,
            Reduced reduced,
            Workers workers,
            Stopwatch clock,
            @Nullable Path checkpoint,
            Optional<WarmStart> earlier) {
        this(
                settings,
                plan,
                reduced,
                workers,
                clock,
                checkpoint,
                earlier,
                new ArrayList<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>());
    }

    /** Returns how each view was reduced. Its dewhitening leads back to orthonormal axes. */
    public List<ViewReduction> views() {
        return reduced.views();
    }

    /** Returns the earlier model, if a search may start there. */
    public Optional<WarmStart> start() {
        return earlier.filter(WarmStart::holds);
    }

    /** Returns a context on the same views for another fit, whose findings and checkpoints nobody wants. */
    public FitContext aside(Settings other) {
        return new FitContext(other, plan, reduced, workers, clock, null, Optional.empty());
    }
}
