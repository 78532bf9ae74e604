package org.shica.internal.methods.rotation;

import java.util.Arrays;
import java.util.List;
import org.shica.Progress;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.runtime.Workers;

/** One matrix that makes several covariances as diagonal as it can, by the mean of {@link PhamCriterion}'s terms. */
public record JointDiagonaliser(Matrix transform, int iterations, boolean converged) {
    public static final int MAX_ITERATIONS = 10_000;
    public static final double TOLERANCE = 1e-6;

    /** Takes positive definite matrices, and stops at this largest gradient entry. */
    public static JointDiagonaliser of(Matrix[] covariances, double tolerance, int maxIterations, Workers workers) {
        double[] weights = new double[covariances.length];
        Arrays.fill(weights, 1.0 / weights.length);
        Cue criterion = PhamCriterion.upToConstant(List.of(covariances), weights);
        CuePoint start = CuePoint.of(criterion, Matrix.identity(covariances[0].rows()), false);
        Minimiser<CuePoint> end = workers.minimise(
                Progress.Stage.DIAGONALISATION,
                "Diagonalising the covariances",
                new Minimiser<>(start, tolerance),
                maxIterations);
        return new JointDiagonaliser(end.point().rotation(), end.iterations(), end.converged());
    }

    /** Returns each view's unmixing matrix with the transform applied. */
    public Matrix[] rotate(Matrix[] unmixing) {
        return Arrays.stream(unmixing).map(transform::times).toArray(Matrix[]::new);
    }
}
