package org.shica.internal.data.pass;

import static org.shica.internal.arithmetic.kernel.Kernels.POSTERIOR_SUMS;

import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * What the E-step of some samples lacks against that of all, to first order about one point. There must be no gaps.
 *
 * <p>A component's E log Z depends on its row B of the operator and its total precision Q, with the derivatives
 * E[ŝ xᵀ] and −½ E[s²|x]. The shortfall is taken as linear in v = 1/(1 + Q) and vB, which stay bounded as a view's noise
 * vanishes. Linear in B and Q, it would lead a descent off to infinity.
 */
public final class Shortfall {
    private final double[] constant;
    private final double[] byGain;
    private final Matrix byWeights;

    /** Takes both E-steps at the same operator and response. */
    public Shortfall(Matrix operator, PosteriorResponse response, PassMeans part, PassMeans whole) {
        int p = operator.rows();
        Matrix cross = whole.cross().plus(-1, part.cross());
        double[] inverseGains = new double[p];
        constant = new double[p];
        byGain = new double[p];
        for (int a = 0; a < p; a++) {
            double gain = response.gaussianGain(a);
            double along = Vectors.dot(cross.row(a), operator.row(a));
            double squares = response.secondMoment(whole, 0, a) - response.secondMoment(part, 0, a);
            inverseGains[a] = 1 / gain;
            byGain[a] = (0.5 * squares / gain - along) / gain;
            constant[a] = response.logEvidence(whole, a) - response.logEvidence(part, a) - along - byGain[a] * gain;
        }
        byWeights = cross.scaledRows(inverseGains);
    }

    /** Returns an E-step of the part, at any operator and response, with the shortfall made up. */
    public PassMeans addedTo(PassMeans part, Matrix operator, PosteriorResponse response) {
        double[] statistics = part.statistics().clone();
        double[] gains = new double[constant.length];
        for (int a = 0; a < gains.length; a++) {
            gains[a] = response.gaussianGain(a);
            double linear = gains[a] * (Vectors.dot(byWeights.row(a), operator.row(a)) + byGain[a]);
            statistics[a * POSTERIOR_SUMS + Kernels.LOG_EVIDENCE] += constant[a] + linear;
            statistics[a * POSTERIOR_SUMS + Kernels.SQUARED_MEAN] += 2 * gains[a] * linear;
        }
        return new PassMeans(part.cross().plus(1, byWeights.scaledRows(gains)), statistics);
    }
}
