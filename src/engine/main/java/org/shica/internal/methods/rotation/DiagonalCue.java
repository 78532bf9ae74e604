package org.shica.internal.methods.rotation;

import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/** Pham's criterion: the weighted sum over covariances M of ½ (log det diag(R M Rᵀ) − log det(R M Rᵀ)). */
final class DiagonalCue implements Cue {
    private final double[] weights;

    /** The covariances, one below the other, so that two products serve them all. */
    private final Matrix stacked;

    private final double logDeterminants;

    DiagonalCue(List<Matrix> covariances, double[] weights) {
        this.weights = weights;
        stacked = Matrix.sideBySide(covariances.toArray(Matrix[]::new)).transposed();
        logDeterminants = Vectors.dot(
                weights,
                covariances.stream().mapToDouble(Matrix::logAbsDeterminant).toArray());
    }

    int covariances() {
        return weights.length;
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
            for (int a = 0; a < p; a++) {
                diagonal[a] = turned[(a * weights.length + k) * p + a];
            }
            for (int a = 0; a < p; a++) {
                double factor = weight * weights[k] / diagonal[a];
                int row = (a * weights.length + k) * p;
                for (int b = 0; b < p; b++) {
                    gradient[a * p + b] += factor * turned[row + b];
                    curvature[a * p + b] += factor * diagonal[b];
                }
                sum.value += 0.5 * weight * weights[k] * Math.log(diagonal[a]);
            }
        }
        double total = weight * Vectors.sum(weights);
        sum.value -= total * rotation.logAbsDeterminant() + 0.5 * weight * logDeterminants;
        sum.coupling += total;
    }
}
