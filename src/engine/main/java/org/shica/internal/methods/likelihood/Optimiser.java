package org.shica.internal.methods.likelihood;

import java.util.function.Consumer;
import org.shica.Solver;
import org.shica.internal.plan.Settings;

/** Minimises the loss. Going on from any state that it reported gives the same bits as never having stopped. */
public interface Optimiser {
    /** Returns the solver that the settings ask for. */
    static Optimiser of(Settings settings) {
        return settings.get(Settings.SOLVER) == Solver.EM
                ? new Em(
                        settings.find(Settings.TOLERANCE).orElse(Em.TOLERANCE),
                        settings.find(Settings.MAX_ITERATIONS).orElse(Em.MAX_ITERATIONS))
                : new Lbfgs(
                        settings.find(Settings.TOLERANCE).orElse(Lbfgs.TOLERANCE),
                        settings.find(Settings.MAX_ITERATIONS).orElse(Lbfgs.MAX_ITERATIONS),
                        settings.find(Settings.TOLERANCE).isEmpty());
    }

    /** Runs until it converges or gives up, and tells the observer of each iteration. */
    SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer);
}
