package org.shica.internal.methods.rotation;

import org.shica.internal.arithmetic.linalg.Matrix;

/** One term of the rotation's objective: a function of a p × p matrix R whose rows have unit length. */
interface Cue {
    /** Adds the term at R, times a weight, to a sum. */
    void addTo(Sum sum, Matrix rotation, double weight);

    /**
     * An objective's value, and its derivatives by ε in (I + ε) R. Entries (a, b) and (b, a) of ε share the Hessian
     * block [[curvature_ab, coupling], [coupling, curvature_ba]], and the rest of the Hessian is small near a minimum.
     */
    final class Sum {
        final Matrix gradient;
        final Matrix curvature;

        /** For each row, how far the variance of its gradient exceeds its curvature, which for a likelihood it equals. */
        final double[] excess;

        double value;
        double coupling;

        /** The size of the terms that cancel in the value, which sets its rounding error. */
        double size;

        Sum(int components) {
            gradient = new Matrix(components, components);
            curvature = new Matrix(components, components);
            excess = new double[components];
        }
    }

    default Cue times(double factor) {
        return (sum, rotation, weight) -> addTo(sum, rotation, weight * factor);
    }

    default Cue plus(Cue other) {
        return (sum, rotation, weight) -> {
            addTo(sum, rotation, weight);
            other.addTo(sum, rotation, weight);
        };
    }

    default Sum at(Matrix rotation) {
        Sum sum = new Sum(rotation.rows());
        addTo(sum, rotation, 1);
        return sum;
    }
}
