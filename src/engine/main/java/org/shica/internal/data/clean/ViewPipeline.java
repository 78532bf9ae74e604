package org.shica.internal.data.clean;

import java.io.Serializable;
import java.util.BitSet;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;

/**
 * The one way from a view's channels to p rows, for a fit and for new data, here and on a cluster: drop the channels
 * that are not used, clear the missing samples, centre, and unmix.
 *
 * @param operator p × channels
 */
public record ViewPipeline(Centring centring, Matrix operator) implements Serializable {
    /** Hands the sink the rows for the samples from {@code first} on. Missing samples are 0. */
    public void run(ViewReader view, long first, long count, Workers workers, Projection.Sink sink) {
        Projection.of(centring.apply(view), operator, first, count, workers, sink);
    }

    /** Returns the rows, which are worked out as they are read. */
    public Samples rows(ViewReader view, Workers workers) {
        return (first, count, into, stride) -> run(view, first, count, workers, (start, part, values, from) -> {
            for (int r = 0; r < operator.rows(); r++) {
                System.arraycopy(values, r * from, into, r * stride + (int) (start - first), part);
            }
        });
    }

    /** Returns which of these samples are missing, counted from {@code first}. */
    public BitSet missing(long first, int count) {
        BitSet missing = centring.missing();
        return first < missing.length() ? missing.get((int) first, (int) first + count) : new BitSet();
    }
}
