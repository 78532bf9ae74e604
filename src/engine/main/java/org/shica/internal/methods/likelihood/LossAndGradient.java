package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Batch;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * The loss at a point, with its gradient and the statistics behind them. Means count a missing sample as 0.
 *
 * @param gradient for each view, p × p in the relative step U ← (I + ε) U; and after those, m × p in the angles
 * @param means the E-step that all this comes from
 * @param logEvidence E log Z of each component
 * @param posteriorVariance E Var[s|x] of each component
 * @param secondMoment m × p, E[s²|x] over the samples that each view has
 * @param withSources for each view, E[ŝ zᵀ]
 * @param within for each view, E[z zᵀ] over its own samples
 */
public record LossAndGradient(
        Likelihood likelihood,
        Loadings point,
        double loss,
        double[] gradient,
        PassMeans means,
        double[] logEvidence,
        double[] posteriorVariance,
        Matrix secondMoment,
        Matrix[] withSources,
        Matrix[] within)
        implements Minimiser.Point<LossAndGradient> {
    /** A longer step leaves the region that the curvature describes, and as a rule has to be taken back. */
    private static final double MAX_RELATIVE_STEP = 0.3;

    /** Returns the same values as those of another likelihood, which agrees with this one here. */
    LossAndGradient under(Likelihood other) {
        return new LossAndGradient(
                other, point, loss, gradient, means, logEvidence, posteriorVariance, secondMoment, withSources, within);
    }

    /** Returns where the angles start in a gradient or a step. */
    int firstAngle() {
        return point.views() * point.components() * point.components();
    }

    /** Returns whether entry k of the angles is held at its limit. */
    boolean isHeld(int k) {
        return Loadings.isHeld(point.angles().data()[k], gradient[firstAngle() + k]);
    }

    /** Returns the largest gradient entry of the unknowns that are not held. */
    double largestSlope() {
        return Vectors.maxAbs(free(gradient.clone()));
    }

    @Override
    public double[] free(double[] vector) {
        return Loadings.free(point.angles().data(), gradient, vector);
    }

    @Override
    public double resolution() {
        return likelihood.resolution(point);
    }

    @Override
    public double[] precondition(double[] vector) {
        return new Preconditioner(point, posteriorVariance).solve(this, vector);
    }

    @Override
    public double length(double[] step) {
        double longest = 0;
        for (int k = 0, firstAngle = firstAngle(); k < step.length; k++) {
            double size = Math.abs(step[k]) * (k < firstAngle ? 1 / MAX_RELATIVE_STEP : 1);
            longest = size > longest ? size : longest;
        }
        return longest;
    }

    /**
     * Takes a step, and cuts it short in place where an angle meets its limit.
     *
     * <p>U becomes (I + ε + ε²/2) U. The flat directions are rotations, and I + ε alone would leave them for the steep
     * walls of the valley, at the price of several times as many passes.
     */
    @Override
    public LossAndGradient after(double[] step) {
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
        return likelihood.at(new Loadings(Batch.times(relative, point.unmixing()), angles));
    }
}
