package org.shica.internal.arithmetic.kernel;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;
import static org.shica.internal.arithmetic.kernel.VectorMath.LANES;
import static org.shica.internal.arithmetic.kernel.VectorMath.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.shica.internal.arithmetic.blas.NativeArray;

/**
 * The products of a tile in registers, for operators with few rows, where dgemm spends its time on packing.
 * They serve processors without AVX-512, for which OpenBLAS has no kernel that does without packing.
 *
 * <p>Each block holds two rows by four columns of B, or of the sum, in registers while it runs along the samples. To that end the rows
 * are padded with zeros to a multiple of two, and the depth to a multiple of four.
 */
final class BlockedProducts implements TileProducts {

    private final int rows;
    private final int depth;
    private final int paddedRows;
    private final int paddedDepth;

    private final double[] projected;

    /** B, in blocks of two rows by four columns, in the order in which they are used. */
    private final double[] operator;

    /** One vector of partial sums for each entry of Y Xᵀ. */
    private final double[] sums;

    /** The vector length, where the compiler cannot see it: it would unroll the loop and spill the sums, at half the speed. */
    private final int step;

    /** Where a tile from elsewhere is copied to. It is made when the first one comes. */
    private double[] tile = new double[0];

    /** The current X, in bands of equal height: the copy alone, or those of a tile on the heap. */
    private double[][] bands = {};

    private int bandRows;

    BlockedProducts(int rows, int depth) {
        step = LANES;
        this.rows = rows;
        this.depth = depth;
        paddedRows = (rows + 1) / 2 * 2;
        paddedDepth = (depth + 3) / 4 * 4;

        projected = new double[paddedRows * TILE];
        operator = new double[paddedRows * paddedDepth];
        sums = new double[paddedRows * paddedDepth * LANES];
    }

    @Override
    public double[] tile() {
        if (tile.length == 0) {
            tile = new double[paddedDepth * TILE];
        }
        return tile;
    }

    @Override
    public double[] projected() {
        return projected;
    }

    @Override
    public void load(double[] values) {
        for (int a = 0; a < rows; a++) {
            for (int j = 0; j < depth; j++) {
                operator[place(a, j)] = values[a * depth + j];
            }
        }
    }

    @Override
    public void project(int samples) {

        for (int j = 0; samples < TILE && j < depth; j++) {
            Arrays.fill(tile, j * TILE + samples, (j + 1) * TILE, 0);
        }
        project(new double[][] {tile}, paddedDepth);
    }

    /** Works on the tile where it lies, if it is in double precision and holds only zeros after these samples. */
    @Override
    public void project(Tile source, int samples) {
        if (source.bands().length > 0 && samples == source.samples()) {
            project(source.bands(), Tile.BAND);
        } else {
            TileProducts.super.project(source, samples);
        }
    }

    private void project(double[][] newBands, int height) {
        bands = newBands;
        bandRows = height;
        Arrays.fill(projected, 0);
        for (int j = 0; j < paddedDepth; j += 4) {
            double[] band = bands[j / bandRows];
            int from = j % bandRows * TILE;
            for (int a = 0; a < paddedRows; a += 2) {
                projectBlock(operator, place(a, j), band, from, projected, a * TILE);
            }
        }
    }

    @Override
    public boolean takes(NativeArray tiles) {
        return true;
    }

    @Override
    public void project(NativeArray tiles, long index, int samples) {
        tiles.read(index, tile(), 0, depth * TILE);
        project(samples);
    }

    @Override
    public void accumulate(int samples) {
        for (int j = 0; j < paddedDepth; j += 4) {
            double[] band = bands[j / bandRows];
            int from = j % bandRows * TILE;
            for (int a = 0; a < paddedRows; a += 2) {
                accumulateBlock(projected, a * TILE, band, from, samples, step, sums, place(a, j) * LANES);
            }
        }
    }

    @Override
    public void drain(double[] into) {
        for (int a = 0; a < rows; a++) {
            for (int j = 0; j < depth; j++) {
                into[a * depth + j] = VectorMath.sum(sums, place(a, j));
            }
        }
        Arrays.fill(sums, 0);
    }

    @Override
    public void close() {}

    private int place(int row, int column) {
        return column / 4 * 4 * paddedRows + 4 * row + column % 4;
    }

    /** Adds four rows of X to two rows of Y. A loop of constant length runs a third faster, so it takes whole rows. */
    private static void projectBlock(double[] b, int fromB, double[] x, int fromX, double[] y, int at) {
        DoubleVector a0 = DoubleVector.broadcast(SPECIES, b[fromB]);
        DoubleVector a1 = DoubleVector.broadcast(SPECIES, b[fromB + 1]);
        DoubleVector a2 = DoubleVector.broadcast(SPECIES, b[fromB + 2]);
        DoubleVector a3 = DoubleVector.broadcast(SPECIES, b[fromB + 3]);
        DoubleVector b0 = DoubleVector.broadcast(SPECIES, b[fromB + 4]);
        DoubleVector b1 = DoubleVector.broadcast(SPECIES, b[fromB + 5]);
        DoubleVector b2 = DoubleVector.broadcast(SPECIES, b[fromB + 6]);
        DoubleVector b3 = DoubleVector.broadcast(SPECIES, b[fromB + 7]);

        for (int t = 0; t < TILE; t += LANES) {
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, t + fromX);
            DoubleVector x1 = DoubleVector.fromArray(SPECIES, x, t + (fromX + TILE));
            DoubleVector x2 = DoubleVector.fromArray(SPECIES, x, t + (fromX + 2 * TILE));
            DoubleVector x3 = DoubleVector.fromArray(SPECIES, x, t + (fromX + 3 * TILE));
            DoubleVector upper = DoubleVector.fromArray(SPECIES, y, t + at);
            x3.fma(a3, x2.fma(a2, x1.fma(a1, x0.fma(a0, upper)))).intoArray(y, t + at);
            DoubleVector lower = DoubleVector.fromArray(SPECIES, y, t + (at + TILE));
            x3.fma(b3, x2.fma(b2, x1.fma(b1, x0.fma(b0, lower)))).intoArray(y, t + (at + TILE));
        }
    }

    /** Adds the products of two rows of Y with four rows of X. */
    private static void accumulateBlock(
            double[] y, int fromY, double[] x, int fromX, int samples, int step, double[] sums, int at) {
        DoubleVector s0 = DoubleVector.fromArray(SPECIES, sums, at);
        DoubleVector s1 = DoubleVector.fromArray(SPECIES, sums, at + LANES);
        DoubleVector s2 = DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES);
        DoubleVector s3 = DoubleVector.fromArray(SPECIES, sums, at + 3 * LANES);
        DoubleVector u0 = DoubleVector.fromArray(SPECIES, sums, at + 4 * LANES);
        DoubleVector u1 = DoubleVector.fromArray(SPECIES, sums, at + 5 * LANES);
        DoubleVector u2 = DoubleVector.fromArray(SPECIES, sums, at + 6 * LANES);
        DoubleVector u3 = DoubleVector.fromArray(SPECIES, sums, at + 7 * LANES);
        for (int t = 0; t < samples; t += step) {
            DoubleVector upper = DoubleVector.fromArray(SPECIES, y, t + fromY);
            DoubleVector lower = DoubleVector.fromArray(SPECIES, y, t + (fromY + TILE));
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, t + fromX);
            s0 = x0.fma(upper, s0);
            u0 = x0.fma(lower, u0);
            DoubleVector x1 = DoubleVector.fromArray(SPECIES, x, t + (fromX + TILE));
            s1 = x1.fma(upper, s1);
            u1 = x1.fma(lower, u1);
            DoubleVector x2 = DoubleVector.fromArray(SPECIES, x, t + (fromX + 2 * TILE));
            s2 = x2.fma(upper, s2);
            u2 = x2.fma(lower, u2);
            DoubleVector x3 = DoubleVector.fromArray(SPECIES, x, t + (fromX + 3 * TILE));
            s3 = x3.fma(upper, s3);
            u3 = x3.fma(lower, u3);
        }
        s0.intoArray(sums, at);
        s1.intoArray(sums, at + LANES);
        s2.intoArray(sums, at + 2 * LANES);
        s3.intoArray(sums, at + 3 * LANES);
        u0.intoArray(sums, at + 4 * LANES);
        u1.intoArray(sums, at + 5 * LANES);
        u2.intoArray(sums, at + 6 * LANES);
        u3.intoArray(sums, at + 7 * LANES);
    }
}
