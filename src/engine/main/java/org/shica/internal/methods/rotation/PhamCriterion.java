package org.shica.internal.methods.rotation;

import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Pham's criterion: the weighted sum over covariances M of ½ (log det diag(R M Rᵀ) − log det(R M Rᵀ)).
 *
 * @param stacked the covariances, one below the other, so that two products serve them all
 * @param logDeterminants the weighted sum of log det M
 */
record PhamCriterion(Matrix stacked, double[] weights, double logDeterminants) implements Cue {
    /** Returns the criterion that is 0 where all the covariances are diagonal. */
    static PhamCriterion of(List<Matrix> covariances, double[] weights) {
        double[] logs =
                covariances.stream().mapToDouble(Matrix::logAbsDeterminant).toArray();
        return new PhamCriterion(upToConstant(covariances, weights).stacked, weights, Vectors.dot(weights, logs));
    }

    /** Leaves out log det M, which moves no minimum, and is not finite where a view lacks a component. */
    static PhamCriterion upToConstant(List<Matrix> covariances, double[] weights) {
        return new PhamCriterion(
                Matrix.sideBySide(covariances.toArray(Matrix[]::new)).transposed(), weights, 0);
    }

    @Override
    public void addTo(Sum sum, Matrix rotation, double weight) {
        int p = rotation.rows();
        // Row a holds row a of R M for one M after another, so the same values read as (p × count) rows of p.
        Matrix once = rotation.timesTransposed(stacked);
        double[] turned = new Matrix(p * weights.length, p, once.data())
                .timesTransposed(rotation)
                .data();
        double[] gradient = sum.gradient.data();
        double[] curvature = sum.curvature.data();
        double[] diagonal = new double[p];
        for (int k = 0; k < weights.length; k++) {
            double trace = 0;
            for (int a = 0; a < p; a++) {
                diagonal[a] = turned[(a * weights.length + k) * p + a];
                trace += stacked.get(k * p + a, a);
            }
            for (int a = 0; a < p; a++) {
                double factor = weight * weights[k] / diagonal[a];
                int row = (a * weights.length + k) * p;
                for (int b = 0; b < p; b++) {
                    gradient[a * p + b] += factor * turned[row + b];
                    curvature[a * p + b] += factor * diagonal[b];
                }
                double term = 0.5 * weight * weights[k] * Math.log(diagonal[a]);
                sum.value += term;
                // A variance along a unit row is what is left of products as large as the trace.
                sum.size += Math.abs(term) + factor * trace;
            }
        }
        double total = weight * Vectors.sum(weights);
        sum.value -= total * rotation.logAbsDeterminant() + 0.5 * weight * logDeterminants;
        sum.coupling += total;
    }
}
