package org.shica.internal.methods.secondorder;

import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The Gaussian Fisher information of one component, in each view's relative scale ε and angle t.
 *
 * <p>With Q = Σ λ² and c = 1/(1 + Q), it is one 2 × 2 block for each view, plus 2c² (Σ ρ cosh²t dt)², less
 * c (Σ ρ dt − λ² ε)².
 *
 * <p>As a noise variance heads for 0, the loss falls as exp(−2t) and the information as exp(−4t). The true curvature is
 * then twice the slope, so that is added.
 */
public final class ComponentFisher {
    private static final double DAMPING = 1e-4;
    private static final double MIN_CURVATURE = 1e-9;

    private ComponentFisher() {}

    /**
     * Replaces a gradient by the damped Newton direction, with its sign kept.
     *
     * @param slopes the gradient in each angle
     * @param x (ε, t) for each view
     * @param fixed the unknowns that do not move, in the same places; their entries of x become 0
     */
    public static void solve(
            PairedSystem system, double[] sinh, double[] cosh, double[] slopes, boolean[] fixed, double[] x) {
        double precision = Vectors.dot(sinh, sinh);
        double c = 1 / (1 + precision);
        double root = Math.sqrt(c);
        for (int i = 0; i < sinh.length; i++) {
            double coshSquared = cosh[i] * cosh[i];
            double rho = sinh[i] / cosh[i];
            double scaleFree = fixed[2 * i] ? 0 : 1;
            double angleFree = fixed[2 * i + 1] ? 0 : 1;
            double scale = 2 + c * precision * sinh[i] * sinh[i];
            double cross = rho * (2 - 2 * c * coshSquared - c * precision);
            double damping = DAMPING / coshSquared + 2 * rho * rho * Math.abs(slopes[i]) + MIN_CURVATURE;
            double angle = 2 * rho * rho * (1 - 2 * c * coshSquared) + c * precision / coshSquared + damping;
            system.setBlock(i, fixed[2 * i] ? 1 : scale, scaleFree * angleFree * cross, fixed[2 * i + 1] ? 1 : angle);
            system.u[2 * i] = 0;
            system.u[2 * i + 1] = angleFree * Math.sqrt(2) * c * rho * coshSquared;
            system.v[2 * i] = -scaleFree * root * sinh[i] * sinh[i];
            system.v[2 * i + 1] = angleFree * root * rho;
            x[2 * i] *= scaleFree;
            x[2 * i + 1] *= angleFree;
        }
        system.solveBalanced(x);
    }
}
