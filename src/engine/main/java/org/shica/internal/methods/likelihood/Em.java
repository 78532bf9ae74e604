package org.shica.internal.methods.likelihood;

import java.util.function.Consumer;
import org.shica.internal.arithmetic.linalg.CurvatureMemory;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * The paper's generalised EM. After each pass it updates every view alone: the noise exactly, and the unmixing matrix
 * by one quasi-Newton step. Neither needs the data again.
 *
 * @param tolerance the fall of the loss below which it stops
 */
public record Em(double tolerance, int maxIterations) implements Optimiser {
    static final double TOLERANCE = 1e-8;
    static final int MAX_ITERATIONS = 10_000;

    private static final double MIN_CURVATURE = 1e-4;
    private static final int MAX_HALVINGS = 20;

    @Override
    public SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer) {
        LossAndGradient current = likelihood.at(from.point());
        SolverState state = from.startedAt(current);
        while (state.iterations() < maxIterations) {
            LossAndGradient next = likelihood.at(maximisation(likelihood, current));
            double fall = current.loss() - next.loss();
            if (!(fall >= tolerance)) {
                // EM cannot raise the loss, so a rise beyond rounding is a failure.
                return (fall > 0 ? state.advanced(next, CurvatureMemory.EMPTY) : state)
                        .ended(fall > -current.resolution());
            }
            current = next;
            state = state.advanced(next, CurvatureMemory.EMPTY);
            observer.accept(state);
        }
        return state.ended(false);
    }

    private static Loadings maximisation(Likelihood likelihood, LossAndGradient at) {
        Loadings point = at.point();
        int p = point.components();
        Matrix[] unmixing = new Matrix[point.views()];
        Matrix noise = new Matrix(point.views(), p);
        for (int i = 0; i < unmixing.length; i++) {
            double share = likelihood.share(i);
            double[] toModel = Vectors.map(point.sinh().row(i), loading -> 1 / loading);
            Matrix within = at.within()[i].scaledRows(toModel).scaledColumns(toModel);
            Matrix withSources = at.withSources()[i].scaledColumns(toModel).scaled(1 / share);
            for (int a = 0; a < p; a++) {
                double residual = within.get(a, a)
                        - 2 * withSources.get(a, a)
                        + at.secondMoment().get(i, a) / share;
                noise.set(i, a, Math.max(Loadings.MIN_NOISE, residual));
            }
            double[] precision = Vectors.map(noise.row(i), variance -> 1 / variance);
            unmixing[i] = new ViewStep(within, withSources, precision).move().times(point.modelUnmixing(i));
        }
        return Loadings.ofNoise(unmixing, noise);
    }

    /** One view's part of the expected complete loss, from E[y yᵀ], E[ŝ yᵀ] and 1/Σ. */
    private record ViewStep(Matrix within, Matrix withSources, double[] precision) {
        Matrix move() {
            int p = precision.length;
            Matrix identity = Matrix.identity(p);
            Matrix gradient = within.plus(-1, withSources).scaledRows(precision).plus(-1, identity);
            Matrix curvature = Matrix.of(p, p, (a, b) -> precision[a] * within.get(b, b));
            Matrix step = PairedSystem.relativeStep(gradient, curvature, MIN_CURVATURE);
            for (int a = 0; a < p; a++) {
                step.set(a, a, -gradient.get(a, a) / (curvature.get(a, a) + 1));
            }
            double before = loss(identity);
            double length = 1;
            for (int halvings = 0; halvings < MAX_HALVINGS; halvings++, length /= 2) {
                Matrix move = identity.plus(length, step);
                if (loss(move) < before) {
                    return move;
                }
            }
            return identity;
        }

        private double loss(Matrix move) {
            Matrix half = move.times(within).plus(-2, withSources).scaledRows(precision);
            return 0.5 * Vectors.dot(half.data(), move.data()) - move.logAbsDeterminant();
        }
    }
}
