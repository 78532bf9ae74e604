package org.shica.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.secondorder.Loadings;

/**
 * Preconditioned L-BFGS on relative steps of the unmixing matrices, and on the angles.
 *
 * @param tolerance the largest gradient entry at which it stops
 */
public record Lbfgs(double tolerance, int mostIterations) implements Optimiser {
    static final double TOLERANCE = 1e-6;
    static final int MAX_ITERATIONS = 2_000;

    private static final int MEMORY = 10;
    private static final int MAX_TRIALS = 12;

    /** Near a held noise variance, rounding limits the gradient. With no way down, one this small will do. */
    private static final double STALLED_TOLERANCE = 1e-4;

    private record Move(LossAndGradient to, double[] step) {}

    @Override
    public SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer) {
        LossAndGradient current = likelihood.at(from.point());
        SolverState state = from.losses().length == 0 ? from.advanced(current, from.memory()) : from;
        while (true) {
            double[] gradient = current.freeGradient();
            double largest = Vectors.maxAbs(gradient);
            if (largest < tolerance || state.iterations() >= mostIterations) {
                return state.ended(largest < tolerance);
            }
            List<double[]> memory = state.memory();
            Optional<Move> move = search(likelihood, current, direction(current, gradient, memory));
            if (move.isEmpty() && !memory.isEmpty()) {
                memory = List.of();
                move = search(likelihood, current, direction(current, gradient, memory));
            }
            if (move.isEmpty()) {
                return state.ended(largest < STALLED_TOLERANCE);
            }
            LossAndGradient next = move.get().to;
            double[] change = next.gradient().clone();
            Vectors.addScaled(change, -1, current.gradient());
            state = state.advanced(next, remember(memory, move.get().step, change));
            current = next;
            observer.accept(state);
        }
    }

    /** The two-loop recursion, with the preconditioner in the middle. */
    private static double[] direction(LossAndGradient at, double[] gradient, List<double[]> memory) {
        int pairs = memory.size() / 2;
        double[] vector = Vectors.scaled(gradient, -1);
        double[] weights = new double[pairs];
        for (int k = pairs - 1; k >= 0; k--) {
            weights[k] = Vectors.dot(memory.get(2 * k), vector);
            Vectors.addScaled(vector, -weights[k], memory.get(2 * k + 1));
        }
        new Preconditioner(at).solve(vector);
        for (int k = 0; k < pairs; k++) {
            Vectors.addScaled(vector, weights[k] - Vectors.dot(memory.get(2 * k + 1), vector), memory.get(2 * k));
        }
        for (int k = 0; k < vector.length - at.firstAngle(); k++) {
            if (at.isHeld(k)) {
                vector[at.firstAngle() + k] = 0;
            }
        }
        return vector;
    }

    /** Keeps a pair of positive curvature, scaled so that its inner product is 1. */
    private static List<double[]> remember(List<double[]> memory, double[] step, double[] change) {
        double curvature = Vectors.dot(step, change);
        if (!(curvature > 0)) {
            return memory;
        }
        List<double[]> longer = new ArrayList<>(memory.subList(memory.size() < 2 * MEMORY ? 0 : 2, memory.size()));
        longer.add(Vectors.scaled(step, 1 / Math.sqrt(curvature)));
        longer.add(Vectors.scaled(change, 1 / Math.sqrt(curvature)));
        return longer;
    }

    /** Backtracks along a direction, by the minimum of a parabola, from a step whose largest entry is at most 1. */
    private static Optional<Move> search(Likelihood likelihood, LossAndGradient from, double[] direction) {
        double slope = Vectors.dot(from.gradient(), direction);
        double length = Math.min(1, 1 / Vectors.maxAbs(direction));
        for (int trial = 0; trial < MAX_TRIALS && slope < 0; trial++) {
            double[] step = Vectors.scaled(direction, length);
            LossAndGradient to = likelihood.at(moved(from, step));
            double rise = to.loss() - from.loss();
            if (Math.abs(rise) < from.lossResolution()) {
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

    /** Takes a step, and cuts it short in place where an angle meets its limit. */
    static Loadings moved(LossAndGradient from, double[] step) {
        Loadings point = from.point();
        int p = point.components();
        Matrix[] unmixing = new Matrix[point.views()];
        for (int i = 0; i < unmixing.length; i++) {
            Matrix move = new Matrix(p, p, Arrays.copyOfRange(step, i * p * p, (i + 1) * p * p));
            for (int a = 0; a < p; a++) {
                move.add(a, a, 1);
            }
            unmixing[i] = move.times(point.unmixing(i));
        }
        Matrix angles = point.angles().copy();
        for (int k = 0, at = from.firstAngle(); at < step.length; k++, at++) {
            double angle = Loadings.clamp(angles.data()[k] + step[at], Loadings.MAX_ANGLE);
            step[at] = angle - angles.data()[k];
            angles.data()[k] = angle;
        }
        return new Loadings(unmixing, angles);
    }
}
