package org.shica.internal.arithmetic.kernel;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.ThinProducts;

/** The products of a tile on BLAS, in either precision. */
final class BlasProducts implements TileProducts {
    private final int depth;
    private final ThinProducts products;
    private final double[] projected;

    /** Where a tile from the heap is copied to. Both are made when the first one comes. */
    private @Nullable NativeArray copy;

    private double[] tile = new double[0];
    private NativeArray current;
    private long index;
    private boolean started;

    BlasProducts(int rows, int depth, boolean single) {
        this.depth = depth;
        products = new ThinProducts(rows, depth, TILE, single);
        projected = new double[rows * TILE];
        current = products.projected();
    }

    @Override
    public boolean takes(NativeArray tiles) {
        return products.accepts(tiles);
    }

    @Override
    public double[] tile() {
        if (tile.length == 0) {
            tile = new double[depth * TILE];
        }
        return tile;
    }

    @Override
    public double[] projected() {
        return projected;
    }

    @Override
    public void load(double[] operator) {
        products.operator().write(0, operator, 0, operator.length);
    }

    @Override
    public void project(int samples) {
        copy().write(0, tile, 0, tile.length);
        project(copy(), 0, samples);
    }

    @Override
    public void project(Tile source, int samples) {
        source.copyTo(copy());
        project(copy(), 0, samples);
    }

    @Override
    public void project(NativeArray tiles, long start, int samples) {
        current = tiles;
        index = start;
        products.project(tiles, start, samples);
        products.projected().read(0, projected, 0, projected.length);
    }

    @Override
    public void accumulate(int samples) {
        products.projected().write(0, projected, 0, projected.length);
        products.accumulate(current, index, samples, started);
        started = true;
    }

    @Override
    public void drain(double[] into) {
        products.sum().read(0, into, 0, into.length);
        started = false;
    }

    @Override
    public void close() {
        products.close();
        if (copy != null) {
            copy.close();
        }
    }

    private NativeArray copy() {
        if (copy == null) {
            copy = products.matrix(depth, TILE);
        }
        return copy;
    }
}
