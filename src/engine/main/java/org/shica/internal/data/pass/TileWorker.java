package org.shica.internal.data.pass;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.kernel.TileProducts;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.NativeTiles;
import org.shica.internal.data.Samples;

/** One thread's part of a fused pass. The products are in either precision; the response is always in double. */
final class TileWorker implements AutoCloseable {
    /** A running sum in single precision moves to double after this many samples, before its rounding has grown. */
    private static final int SAMPLES_PER_SUM = 64 * TILE;

    private final Samples source;
    private final TileProducts products;
    private final @Nullable NativeTiles direct;
    private final double[] drained;
    private final KernelScratch scratch = new KernelScratch();
    private int loadedPass = -1;

    TileWorker(Samples source, TileProducts products, int operatorSize) {
        this.source = source;
        this.products = products;
        direct = source.tiles()
                .filter(tiles -> products.takes(tiles.values().apply(0)))
                .orElse(null);
        drained = new double[operatorSize];
    }

    /** Takes the operator B, unless it has done so already in this pass. */
    void load(Matrix operator, int pass) {
        if (loadedPass != pass) {
            products.load(operator.data());
            loadedPass = pass;
        }
    }

    /** Adds f(Bx) xᵀ, and after it the response's sums, over the samples from the start of a tile on. */
    void sum(Response response, Kernels kernels, long from, long to, double[] sums, Workers workers) {
        for (long start = from; start < to; start += SAMPLES_PER_SUM) {
            for (long first = start; first < Math.min(to, start + SAMPLES_PER_SUM); first += TILE) {
                workers.checkCancelled();
                int count = (int) Math.min(TILE, to - first);
                project(first, count);
                response.apply(kernels, products.projected(), first, count, scratch, sums, drained.length);
                products.accumulate(count);
            }
            drain(sums);
        }
    }

    @Override
    public void close() {
        products.close();
    }

    private void project(long first, int count) {
        if (direct != null) {
            products.project(direct.values().apply(first), direct.index().applyAsLong(first), count);
            return;
        }
        Optional<Tile> tile = source.tileAt(first, count);
        if (tile.isPresent()) {
            products.project(tile.get(), count);
        } else {
            source.read(first, count, products.tile(), TILE);
            products.project(count);
        }
    }

    private void drain(double[] sums) {
        products.drain(drained);
        for (int k = 0; k < drained.length; k++) {
            sums[k] += drained[k];
        }
    }
}
