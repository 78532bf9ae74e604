package org.shica.internal.methods.secondorder;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * One component's covariance Γ across views under the model R = ρρᵀ + diag ψ, at given angles.
 *
 * @param loss ½ (log det R + tr R⁻¹Γ)
 * @param gradient of the loss in the angles
 */
record OneFactor(double[] angles, double[] sinh, double[] cosh, double loss, double[] gradient) {
    private static final int MAX_ITERATIONS = 200;
    private static final int MAX_HALVINGS = 12;
    private static final int POWER_ITERATIONS = 100;
    private static final double MAX_START = 0.99;

    static OneFactor at(Matrix covariance, double[] angles) {
        int m = angles.length;
        double[] sinh = new double[m];
        double[] cosh = new double[m];
        double[] weights = new double[m];
        double loss = 0;
        for (int i = 0; i < m; i++) {
            double rising = Math.exp(angles[i]);
            sinh[i] = 0.5 * (rising - 1 / rising);
            cosh[i] = 0.5 * (rising + 1 / rising);
            weights[i] = sinh[i] * cosh[i];
            loss += 0.5 * covariance.get(i, i) * cosh[i] * cosh[i] - Math.log(cosh[i]);
        }
        double variance = 1 / (1 + Vectors.dot(sinh, sinh));
        double[] cross = times(covariance, Vectors.scaled(weights, variance));
        double explained = Vectors.dot(cross, weights);
        double secondMoment = variance * (explained + 1);
        double[] gradient = new double[m];
        for (int i = 0; i < m; i++) {
            double withSource = cosh[i] * cross[i];
            double scale = covariance.get(i, i) * cosh[i] * cosh[i] - sinh[i] * withSource - 1;
            gradient[i] = cosh[i] * (sinh[i] * secondMoment - withSource) + sinh[i] / cosh[i] * scale;
        }
        return new OneFactor(angles, sinh, cosh, loss - 0.5 * (explained + Math.log(variance)), gradient);
    }

    /** Maximises the likelihood of a correlation matrix by Fisher scoring, from its leading eigenpair. */
    static OneFactor fit(Matrix correlation, double tolerance) {
        int m = correlation.rows();
        OneFactor current = at(correlation, start(correlation));
        PairedSystem system = new PairedSystem(m);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            boolean[] fixed = new boolean[2 * m];
            double[] step = new double[2 * m];
            for (int i = 0; i < m; i++) {
                fixed[2 * i] = true;
                fixed[2 * i + 1] = Loadings.isHeld(current.angles[i], current.gradient[i]);
                step[2 * i + 1] = fixed[2 * i + 1] ? 0 : current.gradient[i];
            }
            if (Vectors.maxAbs(step) < tolerance) {
                break;
            }
            ComponentFisher.solve(system, current.sinh, current.cosh, current.gradient, fixed, step);
            OneFactor next = current.descend(correlation, step);
            if (!(next.loss < current.loss)) {
                break;
            }
            current = next;
        }
        return current;
    }

    private OneFactor descend(Matrix correlation, double[] step) {
        OneFactor trial = this;
        double length = Math.min(1, 1 / Vectors.maxAbs(step));
        for (int halvings = 0; halvings < MAX_HALVINGS && !(trial.loss < loss); halvings++, length /= 2) {
            double[] moved = new double[angles.length];
            for (int i = 0; i < moved.length; i++) {
                moved[i] = Loadings.clamp(angles[i] - length * step[2 * i + 1], Loadings.MAX_ANGLE);
            }
            trial = at(correlation, moved);
        }
        return trial;
    }

    private static double[] start(Matrix correlation) {
        int m = correlation.rows();
        double[] vector = new double[m];
        Arrays.fill(vector, 1 / Math.sqrt(m));
        double eigenvalue = 1;
        double change = 1;
        for (int iteration = 0; iteration < POWER_ITERATIONS && change > 1e-6; iteration++) {
            double[] image = times(correlation, vector);
            eigenvalue = Math.max(Math.sqrt(Vectors.dot(image, image)), Double.MIN_NORMAL);
            Vectors.addScaled(vector, -1 / eigenvalue, image);
            change = Vectors.maxAbs(vector);
            vector = Vectors.scaled(image, 1 / eigenvalue);
        }
        double norm = Math.sqrt(Math.max(eigenvalue - 1, 1e-6) * m / (m - 1));
        return Vectors.map(vector, entry -> Loadings.angleOf(Loadings.clamp(entry * norm, MAX_START)));
    }

    private static double[] times(Matrix matrix, double[] vector) {
        double[] product = new double[vector.length];
        for (int r = 0; r < product.length; r++) {
            product[r] = Vectors.dot(matrix.data(), r * vector.length, vector, 0, vector.length);
        }
        return product;
    }
}
