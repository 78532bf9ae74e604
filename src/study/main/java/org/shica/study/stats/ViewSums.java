package org.shica.study.stats;

import java.util.Arrays;
import java.util.BitSet;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.model.LeaveOneOut.LeftOut;

/** What one view's agreement and its own maps need, added up over held-out stretches. Not thread-safe. */
final class ViewSums {
    private static final int BLOCK_VALUES = 1 << 20;

    /** Below this, a direction of the standardised sources holds only rounding. */
    private static final double MIN_VARIANCE = 1e-10;

    private final int components;
    private final double[] products;
    private final double[] ownSquares;
    private final double[] channelSquares;

    /** Channels × p, of the view's channels with the others' sources. */
    private final double[] channelProducts;

    private Matrix sourceProducts;

    /** With no channels, there will be no maps. */
    ViewSums(int channels, int components) {
        this.components = components;
        products = new double[components];
        ownSquares = new double[components];
        channelSquares = new double[channels];
        channelProducts = new double[Math.multiplyExact(channels, components)];
        sourceProducts = new Matrix(components, components);
    }

    /** Adds a stretch, and centres its matrices. */
    void add(LeftOut stretch) {
        Matrix own = stretch.own();
        Matrix others = stretch.others();
        centre(own, stretch.unknown());
        centre(others, stretch.unknown());
        sourceProducts = sourceProducts.plus(1, others.timesTransposed(others));
        for (int a = 0; a < components; a++) {
            products[a] += Vectors.dot(own.row(a), others.row(a));
            ownSquares[a] += Vectors.dot(own.row(a), own.row(a));
        }
        int samples = own.columns();
        int height = Math.max(1, BLOCK_VALUES / samples);
        for (int top = 0; top < channelSquares.length; top += height) {
            Matrix block = new Matrix(Math.min(height, channelSquares.length - top), samples);
            stretch.centred().read(top, block.rows(), stretch.first(), samples, block.data(), 0, samples);
            double[] part = block.timesTransposed(others).data();
            for (int k = 0; k < part.length; k++) {
                channelProducts[top * components + k] += part[k];
            }
            for (int c = 0; c < block.rows(); c++) {
                channelSquares[top + c] += Vectors.dot(block.data(), c * samples, block.data(), c * samples, samples);
            }
        }
    }

    boolean isScored() {
        return Vectors.maxAbs(ownSquares) > 0;
    }

    /** Returns each component's correlation between the view and the others. */
    double[] agreement() {
        double[] correlations = new double[components];
        Arrays.setAll(
                correlations,
                a -> products[a] == 0 ? 0 : products[a] / Math.sqrt(ownSquares[a] * sourceProducts.get(a, a)));
        return correlations;
    }

    /**
     * Returns the standardised coefficients of each channel's regression on all of the others' sources.
     *
     * @param slots each channel's place among the group's
     * @return the group's channels × p, with NaN for those that this view lacks
     */
    float[] maps(int[] slots, int groupChannels) {
        double[] scales = Vectors.map(sourceProducts.diagonal(), squares -> squares > 0 ? 1 / Math.sqrt(squares) : 0);
        Matrix inverse = Eigen.of(sourceProducts.scaledRows(scales).scaledColumns(scales))
                .map(variance -> variance > MIN_VARIANCE ? 1 / variance : 0);
        Matrix weights = new Matrix(slots.length, components, channelProducts).times(inverse.scaledRows(scales));
        float[] maps = new float[groupChannels * components];
        Arrays.fill(maps, Float.NaN);
        for (int c = 0; c < slots.length; c++) {
            for (int a = 0; a < components && channelSquares[c] > 0; a++) {
                maps[slots[c] * components + a] = (float) (weights.get(c, a) / Math.sqrt(channelSquares[c]));
            }
        }
        return maps;
    }

    /** An offset that lasts for a whole stretch is no agreement. */
    private static void centre(Matrix rows, BitSet unknown) {
        int known = rows.columns() - unknown.cardinality();
        for (int a = 0; a < rows.rows(); a++) {
            double sum = 0;
            for (int t = 0; t < rows.columns(); t++) {
                sum += unknown.get(t) ? 0 : rows.get(a, t);
            }
            for (int t = 0; t < rows.columns(); t++) {
                rows.set(a, t, unknown.get(t) ? 0 : rows.get(a, t) - sum / known);
            }
        }
    }
}
