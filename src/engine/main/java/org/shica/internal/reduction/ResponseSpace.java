package org.shica.internal.reduction;

import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * Coordinates for a shared response S (n × p), and its products with the views X_i (channels × n), each scaled to a
 * mean channel variance of 1. Long views and wide ones keep it in whichever coordinates are fewer.
 */
interface ResponseSpace {
    /** Returns how many rows a response has here. */
    int dimension();

    /** Returns whether products are taken in single precision. */
    default boolean single() {
        return false;
    }

    Products products(Matrix response);

    /** Returns each view's reduction to the orthonormal basis that fits the response best. */
    List<ViewReduction> reductions(Matrix response);

    /** What the views make of one response. Threads may ask for different views at once. */
    interface Products {
        /** Returns SᵀS. */
        Matrix moment();

        /** Returns (X_i S)ᵀ (X_i S). */
        Matrix overlap(int view);

        /** Returns the response Σ_i X_iᵀ X_i S M_i, for p × p matrices M_i. */
        Matrix combined(Matrix[] weights);
    }
}
