package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Least squares of one segment's channels on its regressors, over the samples that each channel has.
 *
 * @param basis regressors × samples, with orthonormal rows, the first of them constant; zero in the gaps
 * @param gaps the samples that every channel is known to lack
 */
record Regression(Matrix basis, BitSet gaps) {
    /** A tile and its native copy stay in the second-level cache. */
    private static final int TILE_DOUBLES = 1 << 15;

    private static final int MIN_TILE_ROWS = 32;
    /** The share of a regressor's sum of squares below which a channel's own gaps have left nothing of it. */
    private static final double LOST = 1e-9;

    /**
     * Each channel is {@code levels[c]} plus its row of {@code weights} times the basis, plus a residual. The level is
     * one of the channel's own values, so that a flat channel leaves exactly nothing.
     */
    record Coefficients(double[] levels, Matrix weights) {}

    /** Fits the first channels of a reader, which it reads in tiles of {@code height} × {@code width}. */
    Coefficients fit(ViewReader segment, int channels, int height, int width) {
        Coefficients fit = new Coefficients(new double[channels], new Matrix(channels, basis.rows()));
        Arrays.fill(fit.levels, Double.NaN);
        Map<Integer, BitSet> ownGaps = new HashMap<>();
        try (Tile tile = new Tile(Math.min(height, channels), width)) {
            for (int first = 0; first < basis.columns(); first += width) {
                tile.moveTo(first, Math.min(width, basis.columns() - first));
                for (int top = 0; top < channels; top += height) {
                    tile.addProducts(segment, top, Math.min(height, channels - top), fit, ownGaps);
                }
            }
        }
        Map<BitSet, Matrix> inverses = new HashMap<>();
        ownGaps.forEach((channel, own) -> {
            Matrix products = fit.weights.block(channel, 0, 1, basis.rows());
            fit.weights.setBlock(channel, 0, products.times(inverses.computeIfAbsent(own, this::inverseGram)));
        });
        return fit;
    }

    /** Leaves the residuals in a block that starts at sample {@code first} and at the fit's row {@code firstRow}. */
    void subtract(
            Coefficients fit, int firstRow, int rows, int first, int samples, double[] block, int offset, int stride) {
        int width = Math.min(samples, TILE_DOUBLES / MIN_TILE_ROWS);
        int height = Math.min(rows, tileHeight(width));
        try (Tile tile = new Tile(height, width)) {
            for (int done = 0; done < samples; done += width) {
                tile.moveTo(first + done, Math.min(width, samples - done));
                for (int top = 0; top < rows; top += height) {
                    int at = offset + top * stride + done;
                    tile.subtract(fit, firstRow + top, Math.min(height, rows - top), block, at, stride);
                }
            }
        }
    }

    static int tileHeight(int width) {
        return Math.max(1, TILE_DOUBLES / width);
    }

    /** The basis is no longer orthonormal over the samples that are left. */
    private Matrix inverseGram(BitSet lacking) {
        int[] samples = lacking.stream().toArray();
        Matrix lost = Matrix.of(basis.rows(), samples.length, (k, t) -> basis.get(k, samples[t]));
        return Eigen.of(Matrix.identity(basis.rows()).plus(-1, lost.timesTransposed(lost)))
                .map(value -> value > LOST ? 1 / value : 0);
    }

    /** Room for some channels over some samples, with the basis at those samples. */
    private final class Tile implements AutoCloseable {
        private final int regressors = basis.rows();
        private final double[] values;
        private final double[] products;
        /** Holds the values, then the weights, then the basis. */
        private final NativeMatrix memory;

        private int first;
        private int count;

        Tile(int height, int width) {
            values = new double[height * width];
            products = new double[height * regressors];
            memory = new NativeMatrix(1, values.length + products.length + regressors * width);
        }

        void moveTo(int firstSample, int samples) {
            first = firstSample;
            count = samples;
            for (int k = 0; k < regressors; k++) {
                regressorBlock().rows(k, 1).write(basis.data(), k * basis.columns() + first);
            }
        }

        void addProducts(ViewReader segment, int top, int rows, Coefficients fit, Map<Integer, BitSet> ownGaps) {
            segment.read(top, rows, first, count, values, 0, count);
            BitSet known = gaps.get(first, first + count);
            for (int r = 0; r < rows; r++) {
                removeLevel(r * count, fit.levels, top + r, known);
            }
            multiply(rows);
            boolean spoilt = false;
            for (int r = 0; r < rows; r++) {
                // Any value that is not finite shows in the product with the constant.
                if (!Double.isFinite(products[r * regressors])) {
                    clearGaps(r * count, ownGaps.computeIfAbsent(top + r, unused -> new BitSet()));
                    spoilt = true;
                }
            }
            if (spoilt) {
                multiply(rows);
            }
            for (int k = 0; k < rows * regressors; k++) {
                fit.weights.data()[top * regressors + k] += products[k];
            }
        }

        void subtract(Coefficients fit, int top, int rows, double[] block, int offset, int stride) {
            weightBlock(rows).write(fit.weights.data(), top * regressors);
            Blas.multiply(weightBlock(rows), regressorBlock(), valueBlock(rows));
            valueBlock(rows).read(values, 0);
            // The compiler vectorises a loop over two arrays only if both have one index.
            double[] row = new double[count];
            double[] fitted = new double[count];
            for (int r = 0; r < rows; r++) {
                System.arraycopy(block, offset + r * stride, row, 0, count);
                System.arraycopy(values, r * count, fitted, 0, count);
                double level = fit.levels[top + r];
                leaveResidual(row, Double.isNaN(level) ? 0 : level, fitted);
                System.arraycopy(row, 0, block, offset + r * stride, count);
            }
        }

        @Override
        public void close() {
            memory.close();
        }

        private void removeLevel(int row, double[] levels, int channel, BitSet known) {
            for (int t = 0; t < count && Double.isNaN(levels[channel]); t++) {
                levels[channel] = Double.isFinite(values[row + t]) ? values[row + t] : Double.NaN;
            }
            Vectors.shift(values, row, row + count, -levels[channel]);
            for (int t = known.nextSetBit(0); t >= 0; t = known.nextSetBit(t + 1)) {
                values[row + t] = 0;
            }
        }

        private void clearGaps(int row, BitSet own) {
            for (int t = 0; t < count; t++) {
                if (!Double.isFinite(values[row + t])) {
                    values[row + t] = 0;
                    own.set(first + t);
                }
            }
        }

        private void multiply(int rows) {
            valueBlock(rows).write(values, 0);
            Blas.multiply(valueBlock(rows), regressorBlock().transposed(), weightBlock(rows));
            weightBlock(rows).read(products, 0);
        }

        private Block valueBlock(int rows) {
            return memory.packed(0, rows, count);
        }

        private Block weightBlock(int rows) {
            return memory.packed(values.length, rows, regressors);
        }

        private Block regressorBlock() {
            return memory.packed((long) values.length + products.length, regressors, count);
        }
    }

    private static void leaveResidual(double[] row, double level, double[] fitted) {
        for (int t = 0; t < row.length; t++) {
            row[t] = (row[t] - level) - fitted[t];
        }
    }
}
