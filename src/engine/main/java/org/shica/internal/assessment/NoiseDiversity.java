package org.shica.internal.assessment;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.likelihood.Preconditioner;
import org.shica.internal.methods.secondorder.Loadings;

/** What the views' noise levels alone say of the angle between two components: its information if they are Gaussian. */
final class NoiseDiversity {
    /** Only keeps the solution finite, where a solver's floor would hide the flat direction that is looked for. */
    private static final double MIN_CURVATURE = 1e-12;

    private final Loadings loadings;
    private final double[] totals;
    private final Preconditioner hessian;

    /** Takes λ², m × p, for sources of unit variance. */
    NoiseDiversity(Matrix precision) {
        Matrix[] unmixing = new Matrix[precision.rows()];
        Arrays.fill(unmixing, Matrix.identity(precision.columns()));
        double[] angles = Vectors.map(precision.data(), q -> Loadings.asinh(Math.sqrt(q)));
        loadings = new Loadings(unmixing, new Matrix(precision.rows(), precision.columns(), angles));
        totals = new double[precision.columns()];
        Arrays.setAll(totals, a -> Vectors.sum(precision.column(a)));
        double[] posteriorVariance = Vectors.map(totals, total -> 1 / (1 + total));
        hessian = new Preconditioner(loadings, posteriorVariance);
    }

    /**
     * Returns the information in one sample. The angle is half of how much b leaks into the weighted mean of a, less
     * how much a leaks into that of b; its variance comes from the pair's block of the Hessian.
     */
    double information(int a, int b) {
        double[] angle = new double[2 * loadings.views()];
        for (int i = 0; i < loadings.views(); i++) {
            double both = 0.5 * loadings.sinh().get(i, a) * loadings.sinh().get(i, b);
            double ratio = loadings.cosh().get(i, a) / loadings.cosh().get(i, b);
            angle[2 * i] = both * ratio / totals[a];
            angle[2 * i + 1] = -both / ratio / totals[b];
        }
        double[] solved = angle.clone();
        hessian.solvePair(a, b, solved, MIN_CURVATURE);
        double variance = Vectors.dot(angle, solved);
        return variance > 0 ? 1 / variance : 0;
    }

    /**
     * Returns what n × information stays below, 199 times in 200, if the noise levels are equal. A fit turns the pair to
     * where chance makes them differ most, which gives 4 times the larger eigenvalue of a 2 × 2 Wishart matrix with m
     * degrees of freedom.
     */
    double chanceLevel() {
        double root = Math.sqrt(loadings.views()) + 2.3;
        return 4 * root * root;
    }
}
