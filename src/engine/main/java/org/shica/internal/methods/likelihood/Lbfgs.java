package org.shica.internal.methods.likelihood;

import java.util.function.Consumer;
import org.shica.internal.arithmetic.linalg.Minimiser;

/**
 * Preconditioned L-BFGS on relative steps of the unmixing matrices, and on the angles.
 *
 * @param tolerance the largest gradient entry at which it stops
 * @param stopsOnPlateau whether it also stops once it fits nothing but noise
 */
public record Lbfgs(double tolerance, int maxIterations, boolean stopsOnPlateau) implements Optimiser {
    public static final double TOLERANCE = 1e-6;
    public static final int MAX_ITERATIONS = 2_000;

    public Lbfgs(double tolerance, int maxIterations) {
        this(tolerance, maxIterations, false);
    }

    /** Returns this solver with a tolerance no finer than the given one. */
    public Lbfgs coarsened(double finest) {
        return new Lbfgs(Math.max(tolerance, finest), maxIterations, stopsOnPlateau);
    }

    @Override
    public SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer) {
        LossAndGradient start = likelihood.at(from.point());
        SolverState state = from.startedAt(start);
        Minimiser<LossAndGradient> minimiser = new Minimiser<>(start, state.memory(), tolerance);
        while (!minimiser.converged() && state.iterations() < maxIterations) {
            if (stopsOnPlateau && Plateau.isReached(likelihood, state)) {
                return state.endedOnPlateau();
            }
            if (!minimiser.step()) {
                break;
            }
            state = state.advanced(minimiser.point(), minimiser.memory());
            observer.accept(state);
        }
        return state.ended(minimiser.converged());
    }
}
