package org.shica.internal.kernel;

import static org.shica.internal.kernel.Kernels.TILE;
import static org.shica.internal.kernel.VectorMath.LANES;
import static org.shica.internal.kernel.VectorMath.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * The products of a tile in registers, for operators with few rows, where dgemm spends its time on packing.
 *
 * <p>Each block keeps eight sums in flight, which fills two multiply-add units of latency four. To that end the rows
 * are padded with zeros to a multiple of two, and the depth to a multiple of four.
 */
final class BlockedProducts implements TileProducts {
    private static final int STRIP = 4 * LANES;

    private final int rows;
    private final int depth;
    private final int paddedRows;
    private final int paddedDepth;
    private final double[] tile;
    private final double[] projected;

    /** B, with each pair of rows interleaved. */
    private final double[] operator;

    /** One vector of partial sums for each entry of Y Xᵀ. */
    private final double[] sums;

    BlockedProducts(int rows, int depth) {
        this.rows = rows;
        this.depth = depth;
        paddedRows = (rows + 1) / 2 * 2;
        paddedDepth = (depth + 3) / 4 * 4;
        tile = new double[paddedDepth * TILE];
        projected = new double[paddedRows * TILE];
        operator = new double[paddedRows * depth];
        sums = new double[paddedRows * paddedDepth * LANES];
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
        for (int a = 0; a < rows; a++) {
            for (int j = 0; j < depth; j++) {
                operator[a / 2 * 2 * depth + 2 * j + a % 2] = values[a * depth + j];
            }
        }
        Arrays.fill(sums, 0);
    }

    @Override
    public void project(int samples) {
        int end = (samples + STRIP - 1) / STRIP * STRIP;
        for (int j = 0; samples < end && j < depth; j++) {
            Arrays.fill(tile, j * TILE + samples, j * TILE + end, 0);
        }
        for (int t = 0; t < end; t += STRIP) {
            for (int a = 0; a < paddedRows; a += 2) {
                projectBlock(operator, a * depth, depth, tile, t, projected, a * TILE + t);
            }
        }
    }

    @Override
    public void accumulate(int samples) {
        for (int j = 0; j < paddedDepth; j += 4) {
            for (int a = 0; a < paddedRows; a += 2) {
                accumulateBlock(projected, a * TILE, tile, j * TILE, samples, sums, (j * paddedRows + 4 * a) * LANES);
            }
        }
    }

    @Override
    public void drain(double[] into) {
        for (int a = 0; a < rows; a++) {
            for (int j = 0; j < depth; j++) {
                into[a * depth + j] = VectorMath.sum(sums, j / 4 * 4 * paddedRows + 4 * a + j % 4);
            }
        }
    }

    @Override
    public void close() {}

    /** Two rows of Y by four vectors of samples. */
    private static void projectBlock(double[] b, int fromB, int depth, double[] x, int fromX, double[] y, int at) {
        DoubleVector s0 = DoubleVector.zero(SPECIES);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        DoubleVector u0 = s0;
        DoubleVector u1 = s0;
        DoubleVector u2 = s0;
        DoubleVector u3 = s0;
        for (int j = 0; j < depth; j++) {
            DoubleVector upper = DoubleVector.broadcast(SPECIES, b[fromB + 2 * j]);
            DoubleVector lower = DoubleVector.broadcast(SPECIES, b[fromB + 2 * j + 1]);
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, j * TILE + fromX);
            s0 = x0.fma(upper, s0);
            u0 = x0.fma(lower, u0);
            DoubleVector x1 = DoubleVector.fromArray(SPECIES, x, j * TILE + (fromX + LANES));
            s1 = x1.fma(upper, s1);
            u1 = x1.fma(lower, u1);
            DoubleVector x2 = DoubleVector.fromArray(SPECIES, x, j * TILE + (fromX + 2 * LANES));
            s2 = x2.fma(upper, s2);
            u2 = x2.fma(lower, u2);
            DoubleVector x3 = DoubleVector.fromArray(SPECIES, x, j * TILE + (fromX + 3 * LANES));
            s3 = x3.fma(upper, s3);
            u3 = x3.fma(lower, u3);
        }
        s0.intoArray(y, at);
        s1.intoArray(y, at + LANES);
        s2.intoArray(y, at + 2 * LANES);
        s3.intoArray(y, at + 3 * LANES);
        u0.intoArray(y, at + TILE);
        u1.intoArray(y, at + TILE + LANES);
        u2.intoArray(y, at + TILE + 2 * LANES);
        u3.intoArray(y, at + TILE + 3 * LANES);
    }

    /** Two rows of Y by four rows of X. */
    private static void accumulateBlock(
            double[] y, int fromY, double[] x, int fromX, int samples, double[] sums, int at) {
        DoubleVector s0 = DoubleVector.fromArray(SPECIES, sums, at);
        DoubleVector s1 = DoubleVector.fromArray(SPECIES, sums, at + LANES);
        DoubleVector s2 = DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES);
        DoubleVector s3 = DoubleVector.fromArray(SPECIES, sums, at + 3 * LANES);
        DoubleVector u0 = DoubleVector.fromArray(SPECIES, sums, at + 4 * LANES);
        DoubleVector u1 = DoubleVector.fromArray(SPECIES, sums, at + 5 * LANES);
        DoubleVector u2 = DoubleVector.fromArray(SPECIES, sums, at + 6 * LANES);
        DoubleVector u3 = DoubleVector.fromArray(SPECIES, sums, at + 7 * LANES);
        for (int t = 0; t < samples; t += LANES) {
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
