package org.shica.internal.kernel;

import static org.shica.internal.blas.Blas.Form.PLAIN;
import static org.shica.internal.blas.Blas.Form.TRANSPOSED;
import static org.shica.internal.kernel.Kernels.TILE;

import org.shica.internal.blas.Blas;
import org.shica.internal.blas.NativeMatrix;

/** The products of a tile as two calls of dgemm. */
final class BlasProducts implements TileProducts {
    private final int rows;
    private final int depth;
    private final double[] tile;
    private final double[] projected;
    private final NativeMatrix operator;
    private final NativeMatrix nativeTile;
    private final NativeMatrix nativeProjected;
    private final NativeMatrix sum;
    private boolean started;

    BlasProducts(int rows, int depth) {
        this.rows = rows;
        this.depth = depth;
        tile = new double[depth * TILE];
        projected = new double[rows * TILE];
        operator = new NativeMatrix(rows, depth);
        nativeTile = new NativeMatrix(depth, TILE);
        nativeProjected = new NativeMatrix(rows, TILE);
        sum = new NativeMatrix(rows, depth);
    }

    @Override
    public double[] tile() {
        return tile;
    }

    @Override
    public double[] projected() {
        return projected;
    }

    @Override
    public void start(double[] values) {
        operator.write(0, values, 0, rows * depth);
        started = false;
    }

    @Override
    public void project(int samples) {
        nativeTile.write(0, tile, 0, tile.length);
        Blas.gemm(rows, samples, depth, operator, PLAIN, nativeTile, PLAIN, false, nativeProjected);
        nativeProjected.read(0, projected, 0, projected.length);
    }

    @Override
    public void accumulate(int samples) {
        nativeProjected.write(0, projected, 0, projected.length);
        Blas.gemm(rows, depth, samples, nativeProjected, PLAIN, nativeTile, TRANSPOSED, started, sum);
        started = true;
    }

    @Override
    public void drain(double[] into) {
        sum.read(0, into, 0, rows * depth);
    }

    @Override
    public void close() {
        operator.close();
        nativeTile.close();
        nativeProjected.close();
        sum.close();
    }
}
