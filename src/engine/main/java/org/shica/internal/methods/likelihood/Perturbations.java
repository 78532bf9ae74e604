package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.Loadings;

/** Moves that carry a solution far enough to reach another optimum. */
final class Perturbations {
    /** A turned component is a blend, and no view has it as cleanly as it had the parts. */
    private static final double MAX_CORRELATION = 0.95;

    /** A re-seeded component starts weakly shared, so that each view is free to find it. */
    private static final double FRESH_ANGLE = 0.3;

    private Perturbations() {}

    /** Returns the components that the views share most, the strongest first. */
    static int[] strongest(Loadings point, int count) {
        return IntStream.range(0, point.components())
                .boxed()
                .sorted(Comparator.comparingDouble(a -> -strength(point.cosh().column(a))))
                .limit(count)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Returns Σ log cosh t over a component's views, or over a view's components. */
    static double strength(double[] cosh) {
        return Vectors.sum(Vectors.map(cosh, Math::log));
    }

    static Matrix rotation(int order, SplittableRandom random) {
        return Eigen.orthonormalRows(Matrix.of(order, order, (r, c) -> random.nextGaussian()));
    }

    /** Turns the sources by an orthogonal matrix, and every view with them. Unturned components keep their angles. */
    static Loadings together(Loadings point, Matrix rotation) {
        int p = point.components();
        Matrix blend = new Matrix(p, p, Vectors.map(rotation.data(), entry -> entry * entry));
        Matrix[] unmixing = new Matrix[point.views()];
        Matrix angles = new Matrix(point.views(), p);
        for (int i = 0; i < unmixing.length; i++) {
            double[] own = point.angles().row(i);
            unmixing[i] = rotation.times(point.unmixing(i).scaledRows(Vectors.map(own, angle -> angle < 0 ? -1 : 1)));
            double[] correlations = Vectors.map(own, angle -> Math.abs(Math.tanh(angle)));
            for (int a = 0; a < p; a++) {
                double rho = Math.min(MAX_CORRELATION, Vectors.dot(blend.row(a), correlations));
                angles.set(i, a, blend.get(a, a) == 1 ? Math.abs(own[a]) : Loadings.angleOf(rho));
            }
        }
        return new Loadings(unmixing, angles);
    }

    /** Returns the matrix that applies a rotation to some of p components. */
    static Matrix among(int[] components, int p, Matrix rotation) {
        Matrix whole = Matrix.identity(p);
        for (int r = 0; r < components.length; r++) {
            for (int c = 0; c < components.length; c++) {
                whole.set(components[r], components[c], rotation.get(r, c));
            }
        }
        return whole;
    }

    /** Turns some components in each view by a rotation of its own, and forgets their loadings. */
    static Loadings apart(Loadings point, int[] components, Matrix[] rotations) {
        Matrix[] unmixing = new Matrix[point.views()];
        Arrays.setAll(
                unmixing,
                i -> among(components, point.components(), rotations[i]).times(point.unmixing(i)));
        Matrix angles = point.angles().copy();
        for (int i = 0; i < unmixing.length; i++) {
            for (int a : components) {
                angles.set(i, a, FRESH_ANGLE);
            }
        }
        return new Loadings(unmixing, angles);
    }
}
