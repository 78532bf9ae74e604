package org.shica.internal.reduction.shared;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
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

    /** Returns each view's rows after its own operator. */
    public HeldOutRows through(IntFunction<Matrix> operators) {
        return new HeldOutRows(
                first,
                IntStream.range(0, rows.length)
                        .mapToObj(i -> operators.apply(i).times(rows[i]))
                        .toArray(Matrix[]::new));
    }
}
