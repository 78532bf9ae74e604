package org.shica.internal.methods.secondorder;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The model in loading form. In view i, row a of U x is ρ s + √ψ N(0, 1), with ρ = tanh t and ψ = 1 − ρ². Scaled by
 * cosh t it is z = λ s + N(0, 1), with λ = sinh t.
 *
 * <p>This is the paper's model, with W = U/ρ and Σ = 1/λ², but it stays smooth where a view lacks a component, and W
 * and Σ run off to infinity. Nobody writes to the matrices.
 */
public final class Loadings {
    /** A noise variance may head for 0 (a Heywood case). It is held here. */
    public static final double MIN_NOISE = 1e-6;

    /** The t of the least noise. */
    public static final double MAX_ANGLE = asinh(1 / Math.sqrt(MIN_NOISE));

    /** Keeps W and Σ finite on output. */
    private static final double MIN_LOADING = 1e-12;

    private final Matrix[] unmixing;
    private final Matrix angles;
    private final Matrix sinh;
    private final Matrix cosh;

    /**
     * Takes the parameters.
     *
     * @param unmixing U, p × p for each view
     * @param angles t, m × p
     */
    public Loadings(Matrix[] unmixing, Matrix angles) {
        this.unmixing = unmixing;
        this.angles = angles;
        sinh = new Matrix(angles.rows(), angles.columns());
        cosh = new Matrix(angles.rows(), angles.columns());
        for (int k = 0; k < angles.data().length; k++) {
            double rising = Math.exp(angles.data()[k]);
            sinh.data()[k] = 0.5 * (rising - 1 / rising);
            cosh.data()[k] = 0.5 * (rising + 1 / rising);
        }
    }

    /** Converts from the paper's W (p × p for each view) and Σ (m × p). */
    public static Loadings ofNoise(Matrix[] unmixing, Matrix noiseVariance) {
        Matrix angles = Matrix.of(
                unmixing.length, noiseVariance.columns(), (i, a) -> asinh(1 / Math.sqrt(noiseVariance.get(i, a))));
        Matrix[] scaled = new Matrix[unmixing.length];
        for (int i = 0; i < scaled.length; i++) {
            double[] correlations = noiseVariance.row(i);
            Arrays.setAll(correlations, a -> 1 / Math.sqrt(1 + correlations[a]));
            scaled[i] = unmixing[i].scaledRows(correlations);
        }
        return new Loadings(scaled, angles);
    }

    public static double asinh(double x) {
        return Math.copySign(Math.log1p(Math.abs(x) + x * x / (1 + Math.sqrt(1 + x * x))), x);
    }

    /** Returns the t of a correlation ρ. */
    public static double angleOf(double correlation) {
        return 0.5 * Math.log((1 + correlation) / (1 - correlation));
    }

    /** Returns an angle within ± a limit. */
    public static double clamp(double angle, double limit) {
        return Math.max(-limit, Math.min(limit, angle));
    }

    /** Returns whether an angle is at its limit and the gradient would push it beyond. */
    public static boolean isHeld(double angle, double gradient) {
        return Math.abs(angle) >= MAX_ANGLE && angle * gradient <= 0;
    }

    /** Zeroes in place a vector's entries for the held angles. It and the gradient end with one entry for each angle. */
    public static double[] free(double[] angles, double[] gradient, double[] vector) {
        for (int k = 0, at = vector.length - angles.length; k < angles.length; k++, at++) {
            vector[at] = isHeld(angles[k], gradient[at]) ? 0 : vector[at];
        }
        return vector;
    }

    /** Returns the angles after a step that ends with one entry for each, and cuts that short in place at the limit. */
    public static double[] moved(double[] angles, double[] step) {
        double[] moved = new double[angles.length];
        for (int k = 0, at = step.length - angles.length; k < angles.length; k++, at++) {
            moved[k] = clamp(angles[k] + step[at], MAX_ANGLE);
            step[at] = moved[k] - angles[k];
        }
        return moved;
    }

    /** Returns the rounding error to expect in a loss, whose terms grow with the precisions and then cancel. */
    public static double resolution(double[] cosh) {
        return Minimiser.ROUNDING * (Vectors.dot(cosh, cosh) + cosh.length);
    }

    public int views() {
        return unmixing.length;
    }

    public int components() {
        return angles.columns();
    }

    /** Returns U of one view. */
    public Matrix unmixing(int view) {
        return unmixing[view];
    }

    /** Returns U of every view, in a new array. */
    public Matrix[] unmixing() {
        return unmixing.clone();
    }

    /** Returns the same model for rows that each view's matrix takes to those of this one. */
    public Loadings after(Matrix[] matrices) {
        Matrix[] joined = new Matrix[unmixing.length];
        Arrays.setAll(joined, i -> unmixing[i].times(matrices[i]));
        return new Loadings(joined, angles);
    }

    /** Returns t, m × p. */
    public Matrix angles() {
        return angles;
    }

    /** Returns λ = sinh t, m × p. */
    public Matrix sinh() {
        return sinh;
    }

    /** Returns cosh t = 1/√ψ, m × p. */
    public Matrix cosh() {
        return cosh;
    }

    /** Returns λ² = 1/Σ, m × p. */
    public Matrix precision() {
        return Matrix.of(views(), components(), (i, a) -> sinh.get(i, a) * sinh.get(i, a));
    }

    /** Returns the paper's Σ, m × p. */
    public Matrix noiseVariance() {
        return Matrix.of(views(), components(), (i, a) -> 1 / (loading(i, a) * loading(i, a)));
    }

    /** Returns the paper's W of one view. */
    public Matrix modelUnmixing(int view) {
        double[] factors = new double[components()];
        Arrays.setAll(factors, a -> cosh.get(view, a) / loading(view, a));
        return unmixing[view].scaledRows(factors);
    }

    /** Returns the paper's A = W⁻¹ of one view. */
    public Matrix modelMixing(int view) {
        double[] factors = new double[components()];
        Arrays.setAll(factors, a -> loading(view, a) / cosh.get(view, a));
        return unmixing[view].inverse().scaledColumns(factors);
    }

    private double loading(int view, int component) {
        double value = sinh.get(view, component);
        return Math.copySign(Math.max(Math.abs(value), MIN_LOADING), value);
    }
}
