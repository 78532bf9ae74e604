package org.shica.internal.likelihood;

import java.util.function.Consumer;
import org.shica.Solver;
import org.shica.internal.settings.Settings;

/** Minimises the loss. Going on from any state that it reported gives the same bits as never having stopped. */
public interface Optimiser {
    /** Returns the solver that the settings ask for. */
    static Optimiser of(Settings settings) {
        return settings.solver() == Solver.EM
                ? new Em(settings.tolerance(Em.TOLERANCE), settings.maxIterations(Em.MAX_ITERATIONS))
                : new Lbfgs(settings.tolerance(Lbfgs.TOLERANCE), settings.maxIterations(Lbfgs.MAX_ITERATIONS));
    }

    /** Runs until it converges or gives up, and tells the observer of each iteration. */
    SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer);
}
