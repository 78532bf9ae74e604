package org.shica.internal.arithmetic.kernel;

import org.shica.internal.arithmetic.blas.NativeArray;

/**
 * One thread's two products on a tile X (depth × {@link Kernels#TILE}): Y = B X, and then the running sum of Y Xᵀ for
 * whatever has been made of Y in between.
 */
public interface TileProducts extends AutoCloseable {
    /** Returns the array to load X into, with {@link Kernels#TILE} between rows. */
    double[] tile();

    /** Returns the array that holds Y, with {@link Kernels#TILE} between rows. */
    double[] projected();

    /** Sets B, rows × depth. */
    void load(double[] operator);

    /** Computes the first columns of Y, from {@link #tile}. */
    void project(int samples);

    /** Returns whether tiles in this native memory can be projected. */
    boolean takes(NativeArray tiles);

    /** Computes the first columns of Y, from a tile that starts at an index of native memory. */
    void project(NativeArray tiles, long index, int samples);

    /** Computes the first columns of Y, from a tile on the heap. */
    default void project(Tile source, int samples) {
        source.read(0, source.rows(), 0, samples, tile(), 0, Kernels.TILE);
        project(samples);
    }

    /** Adds Y Xᵀ over the columns that were just projected to the running sum. */
    void accumulate(int samples);

    /** Moves the running sum to an array of rows × depth, and starts it afresh. */
    void drain(double[] into);

    @Override
    void close();

    /** Returns products on BLAS, whatever the shape. */
    static TileProducts onBlas(int rows, int depth, boolean single) {
        return new BlasProducts(rows, depth, single);
    }
}
