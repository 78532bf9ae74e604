package org.shica.spark.internal.blocks;

import java.io.Serializable;
import org.shica.ViewReader;
import org.shica.internal.clean.Centring;
import org.shica.internal.data.Projection;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Workers;

/**
 * The part of a view's reduction that an executor needs.
 *
 * @param projection p × channels
 */
public record Whitener(int inputIndex, Centring centring, Matrix projection) implements Serializable {
    public static Whitener of(ViewReduction view) {
        return new Whitener(view.inputIndex(), view.statistics().centring(), view.projection());
    }

    /** Fills p rows of a block with the view's whitened samples from {@code first} on. */
    public void fill(Block block, int firstRow, ViewReader view, long first, Workers workers) {
        Projection.of(
                centring.apply(view),
                projection,
                first,
                block.samples(),
                workers,
                (start, count, values, stride) ->
                        block.write(firstRow, projection.rows(), start - first, count, values, stride));
    }
}
