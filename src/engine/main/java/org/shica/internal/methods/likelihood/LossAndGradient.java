package org.shica.internal.methods.likelihood;

import org.shica.internal.arithmetic.linalg.Matrix;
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
        Loadings point,
        double loss,
        double[] gradient,
        PassMeans means,
        double[] logEvidence,
        double[] posteriorVariance,
        Matrix secondMoment,
        Matrix[] withSources,
        Matrix[] within) {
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
        return Vectors.maxAbs(Loadings.free(point.angles().data(), gradient, gradient.clone()));
    }
}
