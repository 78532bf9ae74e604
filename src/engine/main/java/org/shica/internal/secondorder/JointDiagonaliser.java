package org.shica.internal.secondorder;

import java.util.Arrays;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.PairedSystem;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Workers;

/**
 * One matrix R that makes several covariances K as diagonal as it can, by Pham's criterion, the mean of
 * ½ (log det diag(R K Rᵀ) − log det(R K Rᵀ)). It takes the quasi-Newton steps of Ablin, Cardoso and Gramfort (2019).
 */
public record JointDiagonaliser(Matrix transform, int iterations, boolean converged) {
    public static final int MAX_ITERATIONS = 10_000;
    public static final double TOLERANCE = 1e-6;

    private static final double MIN_CURVATURE = 1e-4;
    private static final int MAX_HALVINGS = 30;

    /** Takes positive definite matrices, and stops at this largest gradient entry or when the criterion stays put. */
    public static JointDiagonaliser of(Matrix[] covariances, double tolerance, int mostIterations, Workers workers) {
        int p = covariances[0].rows();
        Matrix identity = Matrix.identity(p);
        Matrix transform = identity;
        Matrix[] current = covariances;
        for (int iteration = 0; iteration < mostIterations; iteration++) {
            workers.checkCancelled();
            Matrix gradient = new Matrix(p, p);
            Matrix curvature = new Matrix(p, p);
            derivatives(current, gradient, curvature);
            if (Vectors.maxAbs(gradient.data()) < tolerance) {
                return new JointDiagonaliser(transform, iteration, true);
            }
            Matrix step = PairedSystem.relativeStep(gradient, curvature, MIN_CURVATURE);
            double length = Math.min(1, 1 / Vectors.maxAbs(step.data()));
            Matrix[] moved = new Matrix[current.length];
            int halvings = 0;
            while (!(change(current, identity.plus(length, step), moved) < 0)) {
                if (++halvings > MAX_HALVINGS) {
                    return new JointDiagonaliser(transform, iteration, true);
                }
                length /= 2;
            }
            transform = identity.plus(length, step).times(transform);
            current = moved;
        }
        return new JointDiagonaliser(transform, mostIterations, false);
    }

    /** Returns each view's unmixing matrix with the transform applied. */
    public Matrix[] rotate(Matrix[] unmixing) {
        Matrix[] rotated = new Matrix[unmixing.length];
        Arrays.setAll(rotated, i -> transform.times(unmixing[i]));
        return rotated;
    }

    private static void derivatives(Matrix[] covariances, Matrix gradient, Matrix curvature) {
        int p = gradient.rows();
        for (Matrix covariance : covariances) {
            double[] diagonal = covariance.diagonal();
            for (int a = 0; a < p; a++) {
                double weight = 1 / (diagonal[a] * covariances.length);
                for (int b = 0; b < p; b++) {
                    gradient.add(a, b, a == b ? 0 : covariance.get(a, b) * weight);
                    curvature.add(a, b, diagonal[b] * weight);
                }
            }
        }
    }

    /** Fills in the moved covariances, and returns the change of the criterion. */
    private static double change(Matrix[] current, Matrix move, Matrix[] moved) {
        double logRatios = 0;
        for (int i = 0; i < current.length; i++) {
            moved[i] = move.congruent(current[i]);
            double ratio = 1;
            for (int a = 0; a < move.rows(); a++) {
                ratio *= moved[i].get(a, a) / current[i].get(a, a);
            }
            logRatios += Math.log(ratio);
        }
        return 0.5 * logRatios / current.length - move.logAbsDeterminant();
    }
}
