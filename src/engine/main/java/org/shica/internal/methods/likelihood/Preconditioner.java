package org.shica.internal.methods.likelihood;

import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.methods.secondorder.ComponentFisher;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * An approximate Hessian that couples the views, since the flat directions move them all together. It falls into one
 * system for each pair of components and one for each component, and each of those is solved in O(m).
 *
 * <p>For the pair (a, b), the unknowns ε[a, b] of all views have the block K_a ∘ R_b, where K = diag(1/ψ) − c g gᵀ,
 * g = ρ/ψ, c = E Var[s|x] and R = ρρᵀ + diag ψ. Each is coupled to its own view's ε[b, a] by 1.
 */
public final class Preconditioner {
    private static final double MIN_CURVATURE = 3e-3;

    private final double[] posteriorVariance;
    private final int m;
    private final int p;
    private final PairedSystem system;

    /** For each component and view. */
    private final double[][] sinh;

    private final double[][] cosh;
    private final double[][] sech;

    /** Takes a point, and E Var[s|x] of each component there. */
    public Preconditioner(Loadings point, double[] posteriorVariance) {
        this.posteriorVariance = posteriorVariance;
        m = point.views();
        p = point.components();
        system = new PairedSystem(m);
        sinh = new double[p][];
        cosh = new double[p][];
        sech = new double[p][m];
        for (int a = 0; a < p; a++) {
            sinh[a] = point.sinh().column(a);
            cosh[a] = point.cosh().column(a);
            for (int i = 0; i < m; i++) {
                sech[a][i] = 1 / cosh[a][i];
            }
        }
    }

    /** Replaces a vector, laid out as the gradient is, by the inverse Hessian times it, and returns it. */
    double[] solve(LossAndGradient at, double[] vector) {
        double[] x = new double[2 * m];
        boolean[] fixed = new boolean[2 * m];
        double[] slopes = new double[m];
        for (int a = 0; a < p; a++) {
            for (int b = 0; b < a; b++) {
                exchange(vector, a * p + b, b * p + a, p * p, x, true);
                solvePair(a, b, x, MIN_CURVATURE);
                exchange(vector, a * p + b, b * p + a, p * p, x, false);
            }
            for (int i = 0; i < m; i++) {
                fixed[2 * i + 1] = at.isHeld(i * p + a);
                slopes[i] = at.gradient()[at.firstAngle() + i * p + a];
            }
            exchange(vector, a * p + a, at.firstAngle() + a, p, x, true);
            ComponentFisher.solve(system, sinh[a], cosh[a], slopes, fixed, x);
            exchange(vector, a * p + a, at.firstAngle() + a, p, x, false);
        }
        return vector;
    }

    /**
     * Replaces x by the inverse of a pair's Hessian block times it, with curvatures raised to a floor.
     *
     * @param x ε[a, b] and ε[b, a] of each view in turn
     */
    public void solvePair(int a, int b, double[] x, double floor) {
        double varianceA = posteriorVariance[a];
        double varianceB = posteriorVariance[b];
        double rootA = Math.sqrt(varianceA);
        double rootB = Math.sqrt(varianceB);
        for (int i = 0; i < m; i++) {
            double ratio = cosh[a][i] * sech[b][i];
            double inverseRatio = cosh[b][i] * sech[a][i];
            double first = cosh[a][i] * cosh[a][i] - varianceA * sinh[a][i] * sinh[a][i] * ratio * ratio;
            double second = cosh[b][i] * cosh[b][i] - varianceB * sinh[b][i] * sinh[b][i] * inverseRatio * inverseRatio;
            boolean firm = first > floor && (first - floor) * (second - floor) > 1;
            double lift = firm ? 0 : floor - PairedSystem.smallerEigenvalue(first, 1, second);
            system.setBlock(i, first + lift, 1, second + lift);
            double loadings = sinh[a][i] * sinh[b][i];
            system.u[2 * i] = rootA * loadings * ratio;
            system.u[2 * i + 1] = 0;
            system.v[2 * i] = 0;
            system.v[2 * i + 1] = rootB * loadings * inverseRatio;
        }
        system.solveSoftened(x, floor);
    }

    /** Copies each view's two unknowns out of the vector, or back. The first are p² apart, the second {@code step}. */
    private void exchange(double[] vector, int first, int second, int step, double[] x, boolean out) {
        for (int i = 0; i < m; i++) {
            if (out) {
                x[2 * i] = vector[first + i * p * p];
                x[2 * i + 1] = vector[second + i * step];
            } else {
                vector[first + i * p * p] = x[2 * i];
                vector[second + i * step] = x[2 * i + 1];
            }
        }
    }
}
