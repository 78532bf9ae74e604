package org.shica.internal.methods.rotation;

import java.util.ArrayList;
import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * A minimum of a cue, by L-BFGS on relative steps, with the Hessian's 2 × 2 blocks for a preconditioner.
 *
 * @param rotation its rows have unit length
 */
record Descent(Matrix rotation, Cue.Sum at, int iterations, boolean converged) {
    private static final int MEMORY = 10;
    private static final int MAX_HALVINGS = 20;
    private static final double MIN_CURVATURE = 1e-4;
    private static final double MAX_STEP = 0.5;

    private record Secant(double[] step, double[] change, double product) {}

    /** Stops when the next step promises to lower the value by less than the tolerance. */
    static Descent of(Cue cue, Matrix start, double tolerance, int maxIterations, Workers workers) {
        Matrix rotation = unitRows(start);
        Cue.Sum current = evaluate(cue, rotation);
        List<Secant> memory = new ArrayList<>();
        for (int iteration = 0; iteration < maxIterations; iteration++) {
            workers.checkCancelled();
            Matrix step = direction(current, memory);
            if (-Vectors.dot(step.data(), current.gradient.data()) < 2 * tolerance) {
                return new Descent(rotation, current, iteration, true);
            }
            step = step.scaled(Math.min(1, MAX_STEP / Vectors.maxAbs(step.data())));
            Matrix moved = unitRows(rotation.plus(1, step.times(rotation)));
            Cue.Sum next = evaluate(cue, moved);
            for (int halvings = 0; !(next.value < current.value); halvings++) {
                if (halvings == MAX_HALVINGS) {
                    return new Descent(rotation, current, iteration, true);
                }
                step = step.scaled(0.5);
                moved = unitRows(rotation.plus(1, step.times(rotation)));
                next = evaluate(cue, moved);
            }
            double[] change = next.gradient.plus(-1, current.gradient).data();
            double product = Vectors.dot(step.data(), change);
            if (product > 0) {
                memory.add(new Secant(step.data(), change, product));
            }
            if (memory.size() > MEMORY) {
                memory.remove(0);
            }
            rotation = moved;
            current = next;
        }
        return new Descent(rotation, current, maxIterations, false);
    }

    /** A row's length changes nothing, so the diagonal has no gradient. */
    private static Cue.Sum evaluate(Cue cue, Matrix rotation) {
        Cue.Sum sum = cue.at(rotation);
        for (int a = 0; a < rotation.rows(); a++) {
            sum.gradient.set(a, a, 0);
        }
        return sum;
    }

    private static Matrix direction(Cue.Sum at, List<Secant> memory) {
        Matrix rest = at.gradient.copy();
        double[] shares = new double[memory.size()];
        for (int k = memory.size() - 1; k >= 0; k--) {
            shares[k] = Vectors.dot(memory.get(k).step, rest.data()) / memory.get(k).product;
            Vectors.addScaled(rest.data(), -shares[k], memory.get(k).change);
        }
        Matrix step = PairedSystem.relativeStep(
                rest.scaled(1 / at.coupling), at.curvature.scaled(1 / at.coupling), MIN_CURVATURE);
        for (int k = 0; k < memory.size(); k++) {
            Secant secant = memory.get(k);
            Vectors.addScaled(
                    step.data(), -shares[k] - Vectors.dot(secant.change, step.data()) / secant.product, secant.step);
        }
        return step;
    }

    private static Matrix unitRows(Matrix matrix) {
        return matrix.scaledRows(
                Vectors.map(matrix.timesTransposed(matrix).diagonal(), square -> 1 / Math.sqrt(square)));
    }
}
