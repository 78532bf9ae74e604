package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.shica.internal.arithmetic.linalg.Batch;
import org.shica.internal.arithmetic.linalg.CurvatureMemory;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * Preconditioned L-BFGS on relative steps of the unmixing matrices, and on the angles.
 *
 * @param tolerance the largest gradient entry at which it stops
 * @param stopsOnPlateau whether it also stops once it fits nothing but noise
 */
public record Lbfgs(double tolerance, int mostIterations, boolean stopsOnPlateau) implements Optimiser {
    static final double TOLERANCE = 1e-6;
    static final int MAX_ITERATIONS = 2_000;

    private static final int MAX_TRIALS = 12;

    /** A longer step leaves the region that the curvature describes, and as a rule has to be taken back. */
    private static final double MAX_RELATIVE_STEP = 0.3;

    private static final double MAX_ANGLE_STEP = 1;

    /** Near a held noise variance, rounding limits the gradient. With no way down, one this small will do. */
    private static final double STALLED_TOLERANCE = 1e-4;

    private record Move(LossAndGradient to, double[] step) {}

    public Lbfgs(double tolerance, int mostIterations) {
        this(tolerance, mostIterations, false);
    }

    /** Returns this solver with a tolerance no finer than the given one. */
    public Lbfgs coarsened(double finest) {
        return new Lbfgs(Math.max(tolerance, finest), mostIterations, stopsOnPlateau);
    }

    @Override
    public SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer) {
        LossAndGradient current = likelihood.at(from.point());
        SolverState state = from.startedAt(current);
        while (true) {
            double[] gradient = current.freeGradient();
            double largest = Vectors.maxAbs(gradient);
            if (largest < tolerance || state.iterations() >= mostIterations) {
                return state.ended(largest < tolerance);
            }
            if (stopsOnPlateau && Plateau.isReached(likelihood, state)) {
                return state.endedOnPlateau();
            }
            CurvatureMemory memory = state.memory();
            Optional<Move> move = search(likelihood, current, direction(current, gradient, memory));
            if (move.isEmpty() && !memory.isEmpty()) {
                memory = CurvatureMemory.EMPTY;
                move = search(likelihood, current, direction(current, gradient, memory));
            }
            if (move.isEmpty()) {
                return state.ended(largest < STALLED_TOLERANCE);
            }
            LossAndGradient next = move.get().to;
            state = state.advanced(next, memory.with(move.get().step, current.gradient(), next.gradient()));
            current = next;
            observer.accept(state);
        }
    }

    private static double[] direction(LossAndGradient at, double[] gradient, CurvatureMemory memory) {
        double[] vector = memory.direction(gradient, steepest -> Preconditioner.solve(at, steepest));
        for (int k = 0; k < vector.length - at.firstAngle(); k++) {
            if (at.isHeld(k)) {
                vector[at.firstAngle() + k] = 0;
            }
        }
        return vector;
    }

    /** Backtracks along a direction, by the minimum of a parabola. */
    private static Optional<Move> search(Likelihood likelihood, LossAndGradient from, double[] direction) {
        double slope = Vectors.dot(from.gradient(), direction);
        double length = firstLength(direction, from.firstAngle());
        for (int trial = 0; trial < MAX_TRIALS && slope < 0; trial++) {
            double[] step = Vectors.scaled(direction, length);
            LossAndGradient to = likelihood.at(moved(from, step));
            double rise = to.loss() - from.loss();
            if (Math.abs(rise) < likelihood.resolution(from.point())) {
                // The losses are equal to rounding, but the slopes at both ends still tell which is lower.
                rise = 0.5 * length * (slope + Vectors.dot(to.gradient(), direction));
            }
            if (rise < 0) {
                return Optional.of(new Move(to, step));
            }
            double lowest = 0.5 * slope * length / (slope * length - rise);
            length *= lowest > 0.1 ? lowest : 0.1;
        }
        return Optional.empty();
    }

    private static double firstLength(double[] direction, int firstAngle) {
        double excess = 1;
        for (int k = 0; k < direction.length; k++) {
            double size = Math.abs(direction[k]) * (k < firstAngle ? 1 / MAX_RELATIVE_STEP : 1 / MAX_ANGLE_STEP);
            excess = size > excess ? size : excess;
        }
        return 1 / excess;
    }

    /**
     * Takes a step, and cuts it short in place where an angle meets its limit.
     *
     * <p>U becomes (I + ε + ε²/2) U. The flat directions are rotations, and I + ε alone would leave them for the steep
     * walls of the valley, at the price of several times as many passes.
     */
    static Loadings moved(LossAndGradient from, double[] step) {
        Loadings point = from.point();
        int p = point.components();
        Matrix[] relative = new Matrix[point.views()];
        Arrays.setAll(relative, i -> new Matrix(p, p, Arrays.copyOfRange(step, i * p * p, (i + 1) * p * p)));
        Matrix[] squares = Batch.times(relative, relative);
        for (int i = 0; i < squares.length; i++) {
            Vectors.addScaled(relative[i].data(), 0.5, squares[i].data());
            for (int a = 0; a < p; a++) {
                relative[i].add(a, a, 1);
            }
        }
        Matrix[] unmixing = Batch.times(relative, point.unmixing());
        Matrix angles = point.angles().copy();
        for (int k = 0, at = from.firstAngle(); at < step.length; k++, at++) {
            double angle = Loadings.clamp(angles.data()[k] + step[at], Loadings.MAX_ANGLE);
            step[at] = angle - angles.data()[k];
            angles.data()[k] = angle;
        }
        return new Loadings(unmixing, angles);
    }
}
