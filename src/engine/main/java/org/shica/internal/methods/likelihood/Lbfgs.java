package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import java.util.function.Consumer;
import org.shica.internal.arithmetic.linalg.Batch;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * Preconditioned L-BFGS on relative steps of the unmixing matrices, and on the angles.
 *
 * @param tolerance the largest gradient entry at which it stops
 * @param stopsOnPlateau whether it also stops once it fits nothing but noise
 */
public record Lbfgs(double tolerance, int maxIterations, boolean stopsOnPlateau) implements Optimiser {
    public static final double TOLERANCE = 1e-6;
    public static final int MAX_ITERATIONS = 2_000;

    /** A longer step leaves the region that the curvature describes, and as a rule has to be taken back. */
    private static final double MAX_RELATIVE_STEP = 0.3;

    public Lbfgs(double tolerance, int maxIterations) {
        this(tolerance, maxIterations, false);
    }

    /** Returns this solver with a tolerance no finer than the given one. */
    public Lbfgs coarsened(double finest) {
        return new Lbfgs(Math.max(tolerance, finest), maxIterations, stopsOnPlateau);
    }

    @Override
    public SolverState minimise(Likelihood likelihood, SolverState from, Consumer<SolverState> observer) {
        LossAndGradient start = likelihood.at(from.point());
        SolverState state = from.startedAt(start);
        Minimiser<Position> minimiser = new Minimiser<>(new Position(likelihood, start), state.memory(), tolerance);
        while (!minimiser.converged() && state.iterations() < maxIterations) {
            if (stopsOnPlateau && Plateau.isReached(likelihood, state)) {
                return state.endedOnPlateau();
            }
            if (!minimiser.step()) {
                break;
            }
            state = state.advanced(minimiser.point().at, minimiser.memory());
            observer.accept(state);
        }
        return state.ended(minimiser.converged());
    }

    private record Position(Likelihood likelihood, LossAndGradient at) implements Minimiser.Point<Position> {
        @Override
        public double loss() {
            return at.loss();
        }

        @Override
        public double[] gradient() {
            return at.gradient();
        }

        @Override
        public double resolution() {
            return likelihood.resolution(at.point());
        }

        @Override
        public double[] precondition(double[] vector) {
            return Preconditioner.solve(at, vector);
        }

        @Override
        public Position after(double[] step) {
            return new Position(likelihood, likelihood.at(moved(at, step)));
        }

        @Override
        public double length(double[] step) {
            double longest = 0;
            for (int k = 0, firstAngle = at.firstAngle(); k < step.length; k++) {
                double size = Math.abs(step[k]) * (k < firstAngle ? 1 / MAX_RELATIVE_STEP : 1);
                longest = size > longest ? size : longest;
            }
            return longest;
        }

        @Override
        public double[] free(double[] vector) {
            return Loadings.free(at.point().angles().data(), at.gradient(), vector);
        }
    }

    /**
     * Takes a step, and cuts it short in place where an angle meets its limit.
     *
     * <p>U becomes (I + ε + ε²/2) U. The flat directions are rotations, and I + ε alone would leave them for the steep
     * walls of the valley, at the price of several times as many passes.
     */
    static Loadings moved(LossAndGradient from, double[] step) {
        Loadings point = from.point();
        int p = point.components();
        Matrix[] relative = new Matrix[point.views()];
        Arrays.setAll(relative, i -> new Matrix(p, p, Arrays.copyOfRange(step, i * p * p, (i + 1) * p * p)));
        Matrix[] squares = Batch.times(relative, relative);
        for (int i = 0; i < squares.length; i++) {
            Vectors.addScaled(relative[i].data(), 0.5, squares[i].data());
            for (int a = 0; a < p; a++) {
                relative[i].add(a, a, 1);
            }
        }
        Matrix angles =
                new Matrix(point.views(), p, Loadings.moved(point.angles().data(), step));
        return new Loadings(Batch.times(relative, point.unmixing()), angles);
    }
}
