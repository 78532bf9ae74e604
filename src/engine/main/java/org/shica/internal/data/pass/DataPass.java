package org.shica.internal.data.pass;

import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;

/** Gives the summed statistics of one pass over the samples. */
@FunctionalInterface
public interface DataPass {
    /** Projects the stacked views with an operator (k × mp), applies the response, and sums. */
    PassMeans run(Matrix operator, Response response);

    /** Returns the pass over these samples mapped view by view, at no cost for each sample. */
    default DataPass through(BlockDiagonal maps) {
        return (operator, response) -> {
            PassMeans raw = run(maps.after(operator), response);
            return new PassMeans(maps.times(raw.cross().transposed()).transposed(), raw.statistics());
        };
    }
}
