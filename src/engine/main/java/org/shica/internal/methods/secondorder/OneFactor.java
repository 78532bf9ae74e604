package org.shica.internal.methods.secondorder;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * One component's covariance Γ across views under the model R = ρρᵀ + diag ψ, at given angles.
 *
 * @param loss ½ (log det R + tr R⁻¹Γ)
 * @param gradient of the loss in the angles
 */
record OneFactor(Matrix covariance, double[] angles, double[] sinh, double[] cosh, double loss, double[] gradient)
        implements Minimiser.Point<OneFactor> {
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
        return new OneFactor(covariance, angles, sinh, cosh, loss - 0.5 * (explained + Math.log(variance)), gradient);
    }

    /** Maximises the likelihood of a correlation matrix, from its leading eigenpair. */
    static Minimiser<OneFactor> fit(Matrix correlation, double tolerance, Workers workers) {
        return new Minimiser<>(at(correlation, start(correlation)), tolerance)
                .run(Scaling.MAX_ROUNDS, iteration -> workers.checkCancelled());
    }

    @Override
    public double resolution() {
        return Loadings.resolution(cosh);
    }

    /** Solves with the Fisher information, at fixed scales. */
    @Override
    public double[] precondition(double[] vector) {
        boolean[] fixed = new boolean[2 * angles.length];
        double[] paired = new double[fixed.length];
        for (int i = 0; i < angles.length; i++) {
            fixed[2 * i] = true;
            fixed[2 * i + 1] = Loadings.isHeld(angles[i], gradient[i]);
            paired[2 * i + 1] = vector[i];
        }
        ComponentFisher.solve(new PairedSystem(angles.length), sinh, cosh, gradient, fixed, paired);
        Arrays.setAll(vector, i -> paired[2 * i + 1]);
        return vector;
    }

    @Override
    public OneFactor after(double[] step) {
        return at(covariance, Loadings.moved(angles, step));
    }

    @Override
    public double[] free(double[] vector) {
        return Loadings.free(angles, gradient, vector);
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
