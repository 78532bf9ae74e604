package org.shica.internal.arithmetic.linalg;

/**
 * A symmetric system with two unknowns for each view: H = D ± u uᵀ − v vᵀ, where D is made of one 2 × 2 block for
 * each view. Woodbury's identity solves it in O(m). Entries 2i and 2i + 1 of a vector belong to view i.
 */
public final class PairedSystem {
    private static final double MIN_PIVOT = 1e-10;

    /** The caller fills these. */
    public final double[] u;

    public final double[] v;

    /** The upper triangle of each block's inverse. */
    private final double[] inverse;

    private final double[] solvedU;
    private final double[] solvedV;

    public PairedSystem(int views) {
        u = new double[2 * views];
        v = new double[2 * views];
        solvedU = new double[2 * views];
        solvedV = new double[2 * views];
        inverse = new double[3 * views];
    }

    /** Returns the smaller eigenvalue of [[first, cross], [cross, second]]. */
    public static double smallerEigenvalue(double first, double cross, double second) {
        double half = 0.5 * (first - second);
        return 0.5 * (first + second) - Math.sqrt(half * half + cross * cross);
    }

    /**
     * Returns the step −H⁻¹G on a relative gradient, off the diagonal, where entries (a, b) and (b, a) share the
     * Hessian block [[h_ab, 1], [1, h_ba]], whose eigenvalues are raised to a floor.
     */
    public static Matrix relativeStep(Matrix gradient, Matrix curvature, double floor) {
        Matrix step = new Matrix(gradient.rows(), gradient.rows());
        for (int a = 0; a < step.rows(); a++) {
            for (int b = 0; b < a; b++) {
                double lift = Math.max(0, floor - smallerEigenvalue(curvature.get(a, b), 1, curvature.get(b, a)));
                double first = curvature.get(a, b) + lift;
                double second = curvature.get(b, a) + lift;
                double determinant = first * second - 1;
                step.set(a, b, (gradient.get(b, a) - second * gradient.get(a, b)) / determinant);
                step.set(b, a, (gradient.get(a, b) - first * gradient.get(b, a)) / determinant);
            }
        }
        return step;
    }

    /** Sets a view's block of D, which may be indefinite. */
    public void setBlock(int view, double first, double cross, double second) {
        double determinant = first * second - cross * cross;
        double least = MIN_PIVOT * Math.abs(first);
        double reciprocal = 1 / (Math.abs(determinant) < least ? least : determinant);
        inverse[3 * view] = second * reciprocal;
        inverse[3 * view + 1] = -cross * reciprocal;
        inverse[3 * view + 2] = first * reciprocal;
    }

    /** Replaces x by the solution of (D + u uᵀ − v vᵀ) y = x. */
    public void solveBalanced(double[] x) {
        solveBlocks(x);
        double uu = Vectors.dot(u, solvedU) + 1;
        double uv = Vectors.dot(u, solvedV);
        double vv = Vectors.dot(v, solvedV) - 1;
        double ux = Vectors.dot(u, x);
        double vx = Vectors.dot(v, x);
        double determinant = uu * vv - uv * uv;
        correct(x, (uv * vx - vv * ux) / determinant, (uv * ux - uu * vx) / determinant);
    }

    /**
     * Replaces x by the solution of (D − u uᵀ − v vᵀ) y = x, for a positive D. In the two directions that u and v
     * soften, the curvature is kept above a floor, so the result is always a direction of descent.
     */
    public void solveSoftened(double[] x, double floor) {
        solveBlocks(x);
        double uu = 1 - Vectors.dot(u, solvedU);
        double uv = -Vectors.dot(u, solvedV);
        double vv = 1 - Vectors.dot(v, solvedV);
        double lower = smallerEigenvalue(uu, uv, vv);
        double alongU = uu < vv ? vv - lower : -uv;
        double alongV = uu < vv ? -uv : uu - lower;
        double norm = Math.sqrt(alongU * alongU + alongV * alongV);
        double cos = norm > 0 ? alongU / norm : 1;
        double sin = norm > 0 ? alongV / norm : 0;
        double lengthU = Vectors.dot(solvedU, solvedU);
        double overlap = 2 * cos * sin * Vectors.dot(solvedU, solvedV);
        double lengthV = Vectors.dot(solvedV, solvedV);
        double ux = Vectors.dot(u, x);
        double vx = Vectors.dot(v, x);
        double first =
                (cos * ux + sin * vx) / Math.max(lower, floor * (cos * cos * lengthU + overlap + sin * sin * lengthV));
        double second = (cos * vx - sin * ux)
                / Math.max(uu + vv - lower, floor * (sin * sin * lengthU - overlap + cos * cos * lengthV));
        correct(x, cos * first - sin * second, sin * first + cos * second);
    }

    private void solveBlocks(double[] x) {
        solveBlocks(u, solvedU);
        solveBlocks(v, solvedV);
        solveBlocks(x, x);
    }

    private void solveBlocks(double[] x, double[] into) {
        for (int i = 0; i < x.length / 2; i++) {
            double first = x[2 * i];
            double second = x[2 * i + 1];
            into[2 * i] = inverse[3 * i] * first + inverse[3 * i + 1] * second;
            into[2 * i + 1] = inverse[3 * i + 1] * first + inverse[3 * i + 2] * second;
        }
    }

    private void correct(double[] x, double alongU, double alongV) {
        for (int k = 0; k < x.length; k++) {
            x[k] += alongU * solvedU[k] + alongV * solvedV[k];
        }
    }
}
