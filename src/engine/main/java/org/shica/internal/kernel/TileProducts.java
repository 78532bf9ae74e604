package org.shica.internal.kernel;

/**
 * One thread's two products on a tile X (depth × {@link Kernels#TILE}): Y = B X, and then the running sum of Y Xᵀ for
 * whatever has been made of Y in between.
 */
public interface TileProducts extends AutoCloseable {
    /** Returns the array to load X into, with {@link Kernels#TILE} between rows. */
    double[] tile();

    /** Returns the array that holds Y, with {@link Kernels#TILE} between rows. */
    double[] projected();

    /** Sets B, rows × depth, and starts the running sum afresh. */
    void start(double[] operator);

    /** Computes the first columns of Y. */
    void project(int samples);

    /** Adds Y Xᵀ over the columns that were just projected to the running sum. */
    void accumulate(int samples);

    /** Writes the running sum, rows × depth, at the start of an array. */
    void drain(double[] into);

    @Override
    void close();

    /** Returns products on dgemm, whatever the shape. */
    static TileProducts onBlas(int rows, int depth) {
        return new BlasProducts(rows, depth);
    }
}
