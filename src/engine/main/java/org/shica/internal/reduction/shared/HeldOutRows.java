package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * The views' outputs on one stretch of time, from filters that were fitted without it, and about the mean of the time
 * that they were fitted on.
 *
 * @param first the stretch's first sample
 * @param rows for each view, p × the stretch's samples; 0 where a sample is missing
 */
public record HeldOutRows(long first, Matrix[] rows) {
    public int samples() {
        return rows[0].columns();
    }

    public Span span() {
        return new Span(first, first + samples());
    }

    /** Returns each view's rows after an operator, p × p. */
    public HeldOutRows through(Matrix operator) {
        return new HeldOutRows(first, Arrays.stream(rows).map(operator::times).toArray(Matrix[]::new));
    }
}
