package org.shica.internal.reduction.heldout;

import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * The components of a {@link Subsample}, without their trends. They are given by fold and then by view, each
 * p × the fold's samples, and come from filters that were fitted on the other folds.
 */
public interface HeldOut {
    /** Returns them in the order of their eigenvalues, which may differ between folds. */
    Matrix[][] byRank();

    /**
     * Returns the nearest that each fold's filters come to the components of a fit. The few weights for that have seen
     * the fold, and can favour a chance agreement.
     *
     * @param unmixing each view's, on its whitened rows
     * @param sources p × the subsample's samples
     */
    Matrix[][] onto(Matrix[] unmixing, Matrix sources);

    /** Returns the leading eigenvalues on all the folds. */
    double[] eigenvalues();
}
