package org.shica.internal.data.rows;

import java.io.Serializable;
import org.shica.Precision;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.data.pass.DataPass;

/** Rows of samples, wherever they are. Work on them is written once, for a part of the time that is at hand. */
public sealed interface StackedRows permits LocalRows, RemoteRows {
    /** Work on consecutive samples. It may be sent to other machines, with all that it captures. */
    interface Work<T> extends Serializable {
        /** Takes the part, and the position of its first sample in the whole. */
        T apply(LocalRows part, long first);
    }

    int height();

    long samples();

    /** Adds up the parts' matrices, which hold about {@code size} values, always in the same order. */
    Matrix[] sum(long size, Work<Matrix[]> work);

    /** Joins the parts' matrices, which have this height and a column for each sample. */
    Matrix columns(int height, Work<Matrix> work);

    /** Returns the pass with products in a precision. It lasts until the owner closes. */
    DataPass pass(Precision precision, Owner owner);

    /** Returns blocks of one length, joined in the order given. Nothing is copied. */
    StackedRows blocks(long[] starts, int length);

    /** Returns an operator times the rows. */
    default Matrix times(Matrix operator) {
        return columns(operator.rows(), (part, first) -> part.project(operator));
    }

    /** Returns the sum of x xᵀ over the samples. */
    default Matrix gram() {
        return sum(
                (long) height() * height(),
                (part, first) -> Gram.ofRows(part.height(), part.samples()).sum(part.source(), 1, part.workers(), ""))[
                0];
    }

    /** Returns some of the rows. */
    default Matrix select(int[] rows) {
        return columns(rows.length, (part, first) -> part.copy(rows));
    }
}
