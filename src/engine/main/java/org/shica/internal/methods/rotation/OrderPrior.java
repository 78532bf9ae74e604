package org.shica.internal.methods.rotation;

import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * A preference for the reduction's own components, in any order: the sum over rows of (1 − Σ_b R_ab⁴) / 4. It is
 * bounded, so a cue with clear evidence takes a component as far as it likes.
 */
record OrderPrior() implements Cue {
    @Override
    public void addTo(Sum sum, Matrix rotation, double weight) {
        int p = rotation.rows();
        Matrix cubes = new Matrix(p, p, Vectors.map(rotation.data(), value -> value * value * value));
        Matrix moments = cubes.timesTransposed(rotation);
        Matrix correlations = rotation.timesTransposed(rotation);
        for (int a = 0; a < p; a++) {
            double fourth = moments.get(a, a);
            sum.value += weight * (1 - fourth) / 4;
            for (int b = 0; b < p; b++) {
                sum.gradient.add(a, b, -weight * (moments.get(a, b) - fourth * correlations.get(a, b)));
                sum.curvature.add(a, b, weight * fourth);
            }
        }
    }
}
