package org.shica.internal.reduction.shared;

import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;

/**
 * One thread's sum, tile by tile, of each view's samples times the other views' outputs. The products have the few
 * vectors as their columns, since BLAS packs the samples faster that way round.
 */
final class BetweenViews {
    private final ChannelLayout layout;
    private final int width;
    private final Block rows;
    private final Block outputs;
    private final Block sum;

    /** Takes the rows that make the outputs, and the most samples of a tile. The arena holds the sum. */
    BetweenViews(ChannelLayout layout, Block rows, int width, Arena arena) {
        this.layout = layout;
        this.rows = rows;
        this.width = width;
        outputs = arena.block((layout.views() + 1) * width, rows.rows());
        sum = arena.block(layout.total(), rows.rows());
    }

    /** Adds a tile of channels × samples. */
    void add(double factor, Block samples) {
        int m = layout.views();
        Block tile = samples.transposed();
        int length = tile.rows();
        Block total = outputs.rows(m * width, length);
        Elementwise.scale(0, total);
        for (int i = 0; i < m; i++) {
            Block own = outputs.rows(i * width, length);
            Blas.multiply(layout.part(tile, i), layout.part(rows, i).transposed(), own);
            Elementwise.add(1, own, total);
        }
        // The last views are the likeliest to be in the cache still.
        for (int i = m - 1; i >= 0; i--) {
            Block own = outputs.rows(i * width, length);
            Elementwise.add(-1, total, own);
            Blas.gemm(
                    -factor, layout.part(tile, i).transposed(), own, 1, sum.rows(layout.offset(i), layout.channels(i)));
        }
    }

    /** Returns all channels × the rows' number. */
    Block sum() {
        return sum;
    }
}
