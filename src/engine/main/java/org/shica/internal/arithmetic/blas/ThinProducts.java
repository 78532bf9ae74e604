package org.shica.internal.arithmetic.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import java.util.Objects;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * One thread's two products on a tile X (depth × width) that stays where it lies: Y = B X, and then the running sum of
 * Y Xᵀ for whatever has been made of Y in between. Nothing is allocated for a tile.
 *
 * <p>OpenBLAS keeps a product of up to 10⁶ multiplications in registers, with blocks that suit the processor, where for
 * a larger one it would first pack X. With few rows that packing is half of the time, so X goes in slices.
 */
public final class ThinProducts implements AutoCloseable {
    private static final int MAX_UNPACKED = 1_000_000;
    private static final int MAX_SLICE = 48;

    /** Thinner slices than this would cost more than packing does. */
    private static final int MIN_SLICE = 24;

    /** More values than this come from main memory, and not from a cache. */
    private static final long MAX_CACHED = 4L << 20;

    private static final int CACHE_LINE = 64;

    private final int rows;
    private final int depth;
    private final int width;
    private final int slice;
    private final boolean single;
    private final NativeArray operator;
    private final NativeArray projected;
    private final NativeArray sum;
    private final NativeCall reused = new NativeCall();
    private final Doubles[] doubles = {new Doubles(), new Doubles(), new Doubles()};
    private final Floats[] floats = {new Floats(), new Floats(), new Floats()};

    private static final class Doubles extends DoublePointer {
        Doubles at(NativeArray array, long index) {
            address = array.address + index * Double.BYTES;
            return this;
        }
    }

    private static final class Floats extends FloatPointer {
        Floats at(NativeArray array, long index) {
            address = array.address + index * Float.BYTES;
            return this;
        }
    }

    /** Prepares for an operator of rows × depth, and tiles in single or double precision. */
    public ThinProducts(int rows, int depth, int width, boolean single) {
        this.rows = rows;
        this.depth = depth;
        this.width = width;
        this.single = single;
        int fitting = MAX_UNPACKED / rows / width / 8 * 8;
        slice = fitting < MIN_SLICE ? depth : Math.min(MAX_SLICE, fitting);
        operator = matrix(rows, depth);
        projected = matrix(rows, width);
        sum = matrix(rows, depth);
    }

    /** Returns a new matrix in the precision of these products. The caller closes it. */
    public NativeArray matrix(int height, int columns) {
        return single ? new FloatMatrix(height, columns) : new NativeMatrix(height, columns);
    }

    /** Returns whether an array has the precision of these products. */
    public boolean accepts(NativeArray tiles) {
        return (tiles instanceof FloatMatrix) == single;
    }

    /** Returns B, rows × depth. */
    public NativeArray operator() {
        return operator;
    }

    /** Returns Y, rows × width. */
    public NativeArray projected() {
        return projected;
    }

    /** Returns the running sum, rows × depth. */
    public NativeArray sum() {
        return sum;
    }

    /** Computes the first columns of Y, from the tile that starts at an index. */
    public void project(NativeArray tiles, long index, int samples) {
        require(tiles, index, samples);
        try (NativeCall call = reused.open()) {
            call.hold(tiles);
            call.hold(operator);
            call.hold(projected);
            for (int j = 0; j < depth; j += slice) {
                int part = Math.min(slice, depth - j);
                if (tiles.length() > MAX_CACHED) {
                    prefetch(tiles, index + (long) j * width, part * width);
                }
                gemm(false, samples, part, operator, j, tiles, index + (long) j * width, j > 0, projected, 0);
            }
        }
    }

    /** Adds Y Xᵀ over the first columns to the running sum, or starts the sum with it. */
    public void accumulate(NativeArray tiles, long index, int samples, boolean add) {
        require(tiles, index, samples);
        try (NativeCall call = reused.open()) {
            call.hold(tiles);
            call.hold(projected);
            call.hold(sum);
            for (int j = 0; j < depth; j += slice) {
                int part = Math.min(slice, depth - j);
                gemm(true, part, samples, projected, 0, tiles, index + (long) j * width, add, sum, j);
            }
        }
    }

    @Override
    public void close() {
        operator.close();
        projected.close();
        sum.close();
    }

    private void require(NativeArray tiles, long index, int samples) {
        Objects.checkFromIndexSize(index, (long) depth * width, tiles.length());
        Objects.checkFromIndexSize(0, samples, width);
        if (!accepts(tiles)) {
            throw new IllegalArgumentException("The tile differs in precision from the products");
        }
    }

    /** Reads one value of each cache line, in order. The product would jump from row to row, and wait for each. */
    private void prefetch(NativeArray tiles, long index, int length) {
        if (single) {
            int step = CACHE_LINE / Float.BYTES;
            openblas_nolapack.cblas_sasum(length / step, floats[1].at(tiles, index), step);
        } else {
            int step = CACHE_LINE / Double.BYTES;
            openblas_nolapack.cblas_dasum(length / step, doubles[1].at(tiles, index), step);
        }
    }

    /** Sets c (rows × columns) to a (rows × inner) times a slice of the tile or its transpose, or adds that to it. */
    private void gemm(
            boolean transposed,
            int columns,
            int inner,
            NativeArray a,
            int fromA,
            NativeArray tiles,
            long index,
            boolean add,
            NativeArray c,
            int fromC) {
        int form = transposed ? CblasTrans : CblasNoTrans;
        if (single) {
            openblas_nolapack.cblas_sgemm(
                    CblasRowMajor,
                    CblasNoTrans,
                    form,
                    rows,
                    columns,
                    inner,
                    1,
                    floats[0].at(a, fromA),
                    a.columns(),
                    floats[1].at(tiles, index),
                    width,
                    add ? 1 : 0,
                    floats[2].at(c, fromC),
                    c.columns());
        } else {
            openblas_nolapack.cblas_dgemm(
                    CblasRowMajor,
                    CblasNoTrans,
                    form,
                    rows,
                    columns,
                    inner,
                    1,
                    doubles[0].at(a, fromA),
                    a.columns(),
                    doubles[1].at(tiles, index),
                    width,
                    add ? 1 : 0,
                    doubles[2].at(c, fromC),
                    c.columns());
        }
    }
}
