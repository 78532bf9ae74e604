package org.shica.internal.methods.secondorder;

import java.util.Arrays;
import java.util.Optional;
import org.shica.internal.arithmetic.linalg.Batch;
import org.shica.internal.arithmetic.linalg.CurvatureMemory;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * One matrix R that makes several covariances K as diagonal as it can, by Pham's criterion, the mean of
 * ½ (log det diag(R K Rᵀ) − log det(R K Rᵀ)).
 *
 * <p>The approximate Hessian of Ablin, Cardoso and Gramfort (2019) is exact only if the covariances can be diagonalised
 * together, which those of real recordings cannot. So it serves as the preconditioner of L-BFGS.
 */
public record JointDiagonaliser(Matrix transform, int iterations, boolean converged) {
    public static final int MAX_ITERATIONS = 10_000;
    public static final double TOLERANCE = 1e-6;

    private static final double MIN_CURVATURE = 1e-4;
    private static final int MAX_HALVINGS = 30;

    /** A relative step ε, the matrix I + ε, and the covariances that it leads to. */
    private record Move(double[] step, Matrix matrix, Matrix[] covariances) {}

    private record Derivatives(double[] gradient, Matrix curvature) {
        static Derivatives of(Matrix[] covariances) {
            int p = covariances[0].rows();
            Matrix gradient = new Matrix(p, p);
            Matrix curvature = new Matrix(p, p);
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
            return new Derivatives(gradient.data(), curvature);
        }

        /** Returns the approximate inverse Hessian times a vector. */
        double[] solve(double[] vector) {
            Matrix negated = new Matrix(curvature.rows(), curvature.rows(), Vectors.scaled(vector, -1));
            return PairedSystem.relativeStep(negated, curvature, MIN_CURVATURE).data();
        }
    }

    /** Takes positive definite matrices, and stops at this largest gradient entry or when the criterion stays put. */
    public static JointDiagonaliser of(Matrix[] covariances, double tolerance, int mostIterations, Workers workers) {
        Matrix transform = Matrix.identity(covariances[0].rows());
        Matrix[] current = covariances;
        CurvatureMemory memory = CurvatureMemory.EMPTY;
        Derivatives here = Derivatives.of(current);
        for (int iteration = 0; iteration < mostIterations; iteration++) {
            workers.checkCancelled();
            if (Vectors.maxAbs(here.gradient) < tolerance) {
                return new JointDiagonaliser(transform, iteration, true);
            }
            Optional<Move> move = search(current, memory.direction(here.gradient, here::solve));
            if (move.isEmpty() && !memory.isEmpty()) {
                memory = CurvatureMemory.EMPTY;
                move = search(current, memory.direction(here.gradient, here::solve));
            }
            if (move.isEmpty()) {
                return new JointDiagonaliser(transform, iteration, true);
            }
            transform = move.get().matrix.times(transform);
            current = move.get().covariances;
            Derivatives there = Derivatives.of(current);
            memory = memory.with(move.get().step, here.gradient, there.gradient);
            here = there;
        }
        return new JointDiagonaliser(transform, mostIterations, false);
    }

    /** Returns each view's unmixing matrix with the transform applied. */
    public Matrix[] rotate(Matrix[] unmixing) {
        Matrix[] rotated = new Matrix[unmixing.length];
        Arrays.setAll(rotated, i -> transform.times(unmixing[i]));
        return rotated;
    }

    /** Halves a step whose largest entry is at most 1 until the criterion falls. */
    private static Optional<Move> search(Matrix[] covariances, double[] direction) {
        int p = covariances[0].rows();
        double length = Math.min(1, 1 / Vectors.maxAbs(direction));
        for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++, length /= 2) {
            double[] step = Vectors.scaled(direction, length);
            Matrix[] moves = new Matrix[covariances.length];
            Arrays.fill(moves, Matrix.identity(p).plus(1, new Matrix(p, p, step)));
            Matrix[] moved = Batch.congruent(moves, covariances);
            if (change(covariances, moves[0], moved) < 0) {
                return Optional.of(new Move(step, moves[0], moved));
            }
        }
        return Optional.empty();
    }

    /** Returns the change of the criterion. */
    private static double change(Matrix[] current, Matrix move, Matrix[] moved) {
        double logRatios = 0;
        for (int i = 0; i < current.length; i++) {
            double ratio = 1;
            for (int a = 0; a < move.rows(); a++) {
                ratio *= moved[i].get(a, a) / current[i].get(a, a);
            }
            logRatios += Math.log(ratio);
        }
        return 0.5 * logRatios / current.length - move.logAbsDeterminant();
    }
}
