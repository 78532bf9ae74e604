package org.shica.internal.reduction.shared;

import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

/** Finds the leading eigenvectors of B w = λ G⁻¹ w, for the {@link Metric} as it stands. One thread uses it. */
interface FilterSolver {
    /**
     * The leading eigenpairs. Rows beyond the rank of G are zeros.
     *
     * @param filters p × all channels
     * @param between the filters times B
     * @param steps how many products with B it took
     */
    record Solution(double[] values, Matrix filters, Matrix between, int steps, boolean converged) {}

    /** Stops once a step raises the eigenvalues by less than this share, on average. */
    Solution solve(double tolerance, int maxSteps, Workers workers);
}
