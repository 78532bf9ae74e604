package org.shica.internal.methods.likelihood;

import java.util.function.Consumer;

/**
 * Descends a long recording's likelihood in few passes. Each iteration minimises that of a thinned stand-in, corrected
 * to have the whole's gradient where it starts, and one pass then checks the step. It stops short once the stand-in
 * proves a poor guide, for plain L-BFGS to go on from there.
 *
 * @param goal gives the tolerance and the most iterations
 */
public record Guided(Lbfgs goal, Likelihood standIn) implements Optimiser {
    /** The stand-in's curvature is off by a few percent, so its minimum is worth finding no more closely. */
    private static final double GRADIENT_SHARE = 0.02;

    private static final int MAX_INNER_ITERATIONS = 40;

    /** A step is well guided if it gains what the stand-in promised, to within this share. */
    private static final double MAX_SURPRISE = 0.5;

    @Override
    public SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer) {
        LossAndGradient current = likelihood.at(from.point());
        SolverState state = from.startedAt(current);
        while (true) {
            double largest = current.largestSlope();
            if (largest < goal.tolerance() || state.iterations() >= goal.maxIterations()) {
                return state.ended(largest < goal.tolerance());
            }
            SolverState inner = new Lbfgs(
                            Math.max(GRADIENT_SHARE * largest, goal.tolerance() / 2), MAX_INNER_ITERATIONS)
                    .minimise(standIn.agreeingWith(current), state.restartedAt(current.point()), unused -> {});
            LossAndGradient next = likelihood.at(inner.point());
            double promised = current.loss() - inner.loss();
            double gained = current.loss() - next.loss();
            double resolution = current.resolution();
            // Where the losses are equal to rounding, only the gradient can tell.
            boolean wellGuided = promised > resolution
                    ? Math.abs(gained - promised) < MAX_SURPRISE * promised
                    : gained > -resolution && next.largestSlope() < MAX_SURPRISE * largest;
            if (wellGuided || gained > 0) {
                state = state.advanced(next, inner.memory());
            }
            if (!wellGuided) {
                return state.ended(false);
            }
            current = next;
            observer.accept(state);
        }
    }
}
