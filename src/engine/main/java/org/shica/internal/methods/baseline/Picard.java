package org.shica.internal.methods.baseline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.methods.Estimate;
import org.shica.internal.plan.Settings;

/**
 * Picard (Ablin, Cardoso and Gramfort, 2018): L-BFGS on relative steps, preconditioned by a block Hessian.
 *
 * @param tolerance the largest gradient entry at which it stops
 */
record Picard(double tolerance, int mostIterations, Workers workers) {
    private static final double TOLERANCE = 1e-6;
    private static final int MAX_ITERATIONS = 2_000;
    private static final int MEMORY = 10;
    private static final int MAX_HALVINGS = 12;

    /** Rounding can hide any further fall of the loss. With no way down, a gradient this small will do. */
    private static final double STALLED_TOLERANCE = 1e-4;

    record Solution(Matrix[] unmixing, Estimate.Outcome outcome) {}

    /** A step that was taken, and how it changed the gradient. */
    private record Secant(double[] step, double[] change, double curvature) {}

    private record Move(double[] step, LogCoshLoss to) {}

    /** Stops as ShICA-ML does, unless the settings say otherwise. */
    static Picard of(Settings settings, Workers workers) {
        return new Picard(
                settings.find(Settings.TOLERANCE).orElse(TOLERANCE),
                settings.find(Settings.MAX_ITERATIONS).orElse(MAX_ITERATIONS),
                workers);
    }

    Solution minimise(LogCoshLoss start) {
        Deque<Secant> memory = new ArrayDeque<>();
        LogCoshLoss current = start;
        for (int iteration = 0; ; iteration++) {
            workers.report("Separating the components", iteration, 0);
            double largest = Vectors.maxAbs(current.gradient());
            if (largest < tolerance || iteration == mostIterations) {
                return new Solution(current.unmixing(), new Estimate.Outcome(largest < tolerance, iteration));
            }
            Optional<Move> move = search(current, memory);
            if (move.isEmpty() && !memory.isEmpty()) {
                memory.clear();
                move = search(current, memory);
            }
            if (move.isEmpty()) {
                return new Solution(current.unmixing(), new Estimate.Outcome(largest < STALLED_TOLERANCE, iteration));
            }
            remember(memory, current, move.get());
            current = move.get().to;
        }
    }

    private static Optional<Move> search(LogCoshLoss from, Deque<Secant> memory) {
        double[] direction = descent(from, memory);
        double length = Math.min(1, 1 / Vectors.maxAbs(direction));
        for (int halvings = 0; halvings < MAX_HALVINGS; halvings++, length /= 2) {
            double[] step = Vectors.scaled(direction, length);
            LogCoshLoss to = from.after(step);
            if (to.value() < from.value()) {
                return Optional.of(new Move(step, to));
            }
        }
        return Optional.empty();
    }

    /** The two-loop recursion. The memory holds the newest secant first. */
    private static double[] descent(LogCoshLoss at, Deque<Secant> memory) {
        double[] vector = Vectors.scaled(at.gradient(), -1);
        Deque<Double> weights = new ArrayDeque<>();
        for (Secant secant : memory) {
            weights.push(Vectors.dot(secant.step, vector) / secant.curvature);
            Vectors.addScaled(vector, -weights.element(), secant.change);
        }
        double[] direction = at.precondition(vector);
        memory.descendingIterator()
                .forEachRemaining(secant -> Vectors.addScaled(
                        direction,
                        weights.pop() - Vectors.dot(secant.change, direction) / secant.curvature,
                        secant.step));
        return direction;
    }

    private static void remember(Deque<Secant> memory, LogCoshLoss from, Move move) {
        double[] change = move.to.gradient().clone();
        Vectors.addScaled(change, -1, from.gradient());
        double curvature = Vectors.dot(move.step, change);
        if (curvature > 0) {
            memory.push(new Secant(move.step, change, curvature));
        }
        if (memory.size() > MEMORY) {
            memory.removeLast();
        }
    }
}
