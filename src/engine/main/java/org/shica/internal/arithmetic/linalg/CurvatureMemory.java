package org.shica.internal.arithmetic.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What L-BFGS has learned of a loss's curvature. Immutable.
 *
 * @param vectors the latest steps, each followed by its change of the gradient, oldest first. Each pair is scaled so
 *     that its inner product is 1.
 */
public record CurvatureMemory(List<double[]> vectors) {
    public static final CurvatureMemory EMPTY = new CurvatureMemory(List.of());

    private static final int MAX_PAIRS = 10;

    public boolean isEmpty() {
        return vectors.isEmpty();
    }

    /** Returns the memory with one more step, if the curvature along it is positive. */
    public CurvatureMemory with(double[] step, double[] gradientBefore, double[] gradientAfter) {
        double[] change = gradientAfter.clone();
        Vectors.addScaled(change, -1, gradientBefore);
        double curvature = Vectors.dot(step, change);
        if (!(curvature > 0)) {
            return this;
        }
        List<double[]> longer =
                new ArrayList<>(vectors.subList(vectors.size() < 2 * MAX_PAIRS ? 0 : 2, vectors.size()));
        longer.add(Vectors.scaled(step, 1 / Math.sqrt(curvature)));
        longer.add(Vectors.scaled(change, 1 / Math.sqrt(curvature)));
        return new CurvatureMemory(longer);
    }

    /**
     * Returns the direction of descent, by the two-loop recursion.
     *
     * @param preconditioner multiplies by an approximate inverse Hessian, and may do so in place
     */
    public double[] direction(double[] gradient, UnaryOperator<double[]> preconditioner) {
        double[] weights = new double[vectors.size() / 2];
        double[] vector = Vectors.scaled(gradient, -1);
        for (int k = weights.length - 1; k >= 0; k--) {
            weights[k] = Vectors.dot(vectors.get(2 * k), vector);
            Vectors.addScaled(vector, -weights[k], vectors.get(2 * k + 1));
        }
        vector = preconditioner.apply(vector);
        for (int k = 0; k < weights.length; k++) {
            Vectors.addScaled(vector, weights[k] - Vectors.dot(vectors.get(2 * k + 1), vector), vectors.get(2 * k));
        }
        return vector;
    }
}
