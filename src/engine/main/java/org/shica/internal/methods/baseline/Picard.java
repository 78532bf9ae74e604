package org.shica.internal.methods.baseline;

import org.shica.Progress;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.methods.likelihood.Lbfgs;
import org.shica.internal.plan.Settings;

/**
 * Picard (Ablin, Cardoso and Gramfort, 2018): L-BFGS on relative steps, preconditioned by a block Hessian.
 *
 * @param tolerance the largest gradient entry at which it stops
 */
record Picard(double tolerance, int maxIterations, Workers workers) {
    /** Stops as ShICA-ML does, unless the settings say otherwise. */
    static Picard of(Settings settings, Workers workers) {
        return new Picard(
                settings.find(Settings.TOLERANCE).orElse(Lbfgs.TOLERANCE),
                settings.find(Settings.MAX_ITERATIONS).orElse(Lbfgs.MAX_ITERATIONS),
                workers);
    }

    Minimiser<LogCoshLoss> minimise(LogCoshLoss start) {
        return workers.minimise(
                Progress.Stage.ICA, "Separating the components", new Minimiser<>(start, tolerance), maxIterations);
    }
}
