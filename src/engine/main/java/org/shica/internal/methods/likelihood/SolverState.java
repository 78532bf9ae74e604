package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.CurvatureMemory;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * All that a solver needs to go on. Immutable.
 *
 * @param losses the loss at the start and after each iteration; empty before the first pass
 * @param slope the largest gradient entry, for the listener; NaN unless an iteration has just ended
 */
public record SolverState(Loadings point, double[] losses, CurvatureMemory memory, Status status, double slope) {
    /** Whether the solver has stopped, and why. */
    public enum Status {
        RUNNING,
        CONVERGED,
        /** Only noise was still being fitted. */
        ON_PLATEAU,
        STOPPED_SHORT
    }

    public SolverState(Loadings point, double[] losses, CurvatureMemory memory, Status status) {
        this(point, losses, memory, status, Double.NaN);
    }

    public static SolverState start(Loadings point) {
        return new SolverState(point, new double[0], CurvatureMemory.EMPTY, Status.RUNNING);
    }

    /** Returns a new start that keeps what was learned of the curvature. */
    public SolverState restartedAt(Loadings start) {
        return new SolverState(start, new double[0], memory, Status.RUNNING);
    }

    /** Returns this state for another run to go on from, with its count of iterations. */
    public SolverState continued() {
        return new SolverState(point, losses, memory, Status.RUNNING);
    }

    public double loss() {
        return losses[losses.length - 1];
    }

    public int iterations() {
        return Math.max(0, losses.length - 1);
    }

    /** Sets the loss of the point, which an earlier run may have taken in another precision. */
    SolverState startedAt(LossAndGradient here) {
        double[] known = Arrays.copyOf(losses, iterations() + 1);
        known[iterations()] = here.loss();
        return new SolverState(point, known, memory, Status.RUNNING);
    }

    SolverState advanced(LossAndGradient to, CurvatureMemory newMemory) {
        double[] longer = Arrays.copyOf(losses, losses.length + 1);
        longer[losses.length] = to.loss();
        return new SolverState(to.point(), longer, newMemory, Status.RUNNING, to.largestSlope());
    }

    SolverState ended(boolean converged) {
        return new SolverState(point, losses, memory, converged ? Status.CONVERGED : Status.STOPPED_SHORT);
    }

    SolverState endedOnPlateau() {
        return new SolverState(point, losses, memory, Status.ON_PLATEAU);
    }

    public SolverState withoutMemory() {
        return new SolverState(point, losses, CurvatureMemory.EMPTY, status);
    }
}
