package org.shica.internal.methods.rotation;

import org.shica.internal.arithmetic.linalg.CurvatureMemory;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * A cue at one matrix R, for steps R ← (I + ε) R. The Hessian's 2 × 2 blocks (Ablin, Cardoso and Gramfort, 2019) are
 * exact only where the cue's model holds, which on real recordings it does not, so they serve as the preconditioner.
 *
 * @param rotation its rows have unit length
 * @param byPromise whether a tolerance limits the fall that the next step promises, and not the gradient
 */
record CuePoint(Cue cue, Matrix rotation, Cue.Sum sum, boolean byPromise) implements Minimiser.Point<CuePoint> {
    private static final double MIN_CURVATURE = 1e-4;
    private static final double MAX_STEP = 0.5;

    static CuePoint of(Cue cue, Matrix matrix, boolean byPromise) {
        int p = matrix.rows();
        Matrix rotation = matrix.copy();
        double[] rows = rotation.data();
        for (int at = 0; at < rows.length; at += p) {
            Vectors.scale(rows, at, at + p, 1 / Math.sqrt(Vectors.dot(rows, at, rows, at, p)));
        }
        Cue.Sum sum = cue.at(rotation);
        // A row's length changes nothing, so the diagonal has no gradient.
        for (int a = 0; a < p; a++) {
            sum.gradient.set(a, a, 0);
        }
        return new CuePoint(cue, rotation, sum, byPromise);
    }

    @Override
    public double loss() {
        return sum.value;
    }

    @Override
    public double[] gradient() {
        return sum.gradient.data();
    }

    @Override
    public double resolution() {
        return Minimiser.ROUNDING * sum.size;
    }

    @Override
    public double[] precondition(double[] vector) {
        Matrix negated = square(vector).scaled(-1 / sum.coupling);
        return PairedSystem.relativeStep(negated, sum.curvature.scaled(1 / sum.coupling), MIN_CURVATURE)
                .data();
    }

    @Override
    public CuePoint after(double[] step) {
        return of(cue, rotation.plus(1, square(step).times(rotation)), byPromise);
    }

    @Override
    public double length(double[] step) {
        return Vectors.maxAbs(step) / MAX_STEP;
    }

    @Override
    public double distance(double[] gradient, CurvatureMemory memory) {
        return byPromise
                ? 0.5 * Math.abs(Vectors.dot(gradient, memory.direction(gradient, this::precondition)))
                : Vectors.maxAbs(gradient);
    }

    private Matrix square(double[] vector) {
        return new Matrix(rotation.rows(), rotation.rows(), vector);
    }
}
