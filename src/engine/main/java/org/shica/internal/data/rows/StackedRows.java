package org.shica.internal.data.rows;

import java.io.Serializable;
import java.util.List;
import org.shica.Precision;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.pass.DataPass;

/** Rows of samples, wherever they are, and the few things that a fit asks of them. Threads may ask at once. */
public interface StackedRows {
    /** An operator on the rows from {@code firstRow} on, as many as it has columns. */
    record Filter(int firstRow, Matrix operator) implements Serializable {}

    int height();

    long samples();

    /** Returns where the rows are kept, for the diagnostics. */
    String storage();

    /** Returns some of the samples. Nothing is copied. */
    StackedRows select(Stretches stretches);

    /** Returns a sum over the samples, whose terms are added in an order that the shapes alone decide. */
    Matrix sum(BlockSum terms, Matrix factor, boolean single, Workers workers);

    /** Adds such a sum to a native one, which may be too large for the heap. */
    void addTo(Block sum, BlockSum terms, Block factor, Workers workers);

    /** Returns each filter's outputs, with a column for each sample. */
    Matrix[] times(List<Filter> filters, boolean single, Workers workers);

    /** Returns the pass with products in a precision. It lasts until the owner closes. */
    DataPass pass(Precision precision, Owner owner, Workers workers);

    /** Returns the sum of x xᵀ over the samples. */
    default Matrix gram(Workers workers) {
        return BlockSum.symmetric(sum(BlockSum.gram(1, height()), BlockSum.NO_FACTOR, false, workers), 0, 1);
    }
}
