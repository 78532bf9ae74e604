package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * The second moments of each view's outputs y, of the mean o of the other views' outputs, and of its channels x. All
 * follow from the filters' products with C_ii and B.
 *
 * @param own E[y yᵀ] for each view
 * @param agreement E[y oᵀ]
 * @param others E[o oᵀ]
 * @param channels E[o xᵀ], p × the view's channels
 */
record OutputMoments(Matrix[] own, Matrix[] agreement, Matrix[] others, Matrix[] channels) {
    static OutputMoments of(ChannelLayout layout, Matrix filters, Matrix within, Matrix between) {
        int m = layout.views();
        OutputMoments moments = new OutputMoments(new Matrix[m], new Matrix[m], new Matrix[m], new Matrix[m]);
        Matrix total = new Matrix(filters.rows(), filters.rows());
        for (int i = 0; i < m; i++) {
            Matrix filter = layout.part(filters, i);
            moments.channels[i] = layout.part(between, i);
            moments.own[i] = filter.timesTransposed(layout.part(within, i));
            moments.agreement[i] = filter.timesTransposed(moments.channels[i]);
            total = total.plus(1, moments.own[i]).plus(m - 1, moments.agreement[i]);
        }
        for (int i = 0; i < m; i++) {
            Matrix rest = total.plus(-1, moments.own[i]).plus(-2.0 * (m - 1), moments.agreement[i]);
            moments.others[i] = rest.plus(1, rest.transposed()).scaled(0.5 / (m - 1) / (m - 1));
        }
        return moments;
    }

    /** Returns the correlation of a view's output with the others' mean, or 0 if either is constant. */
    double correlation(int view, int component) {
        double variances = own[view].get(component, component) * others[view].get(component, component);
        return variances > 0 ? agreement[view].get(component, component) / Math.sqrt(variances) : 0;
    }

    /** Returns each view's regression on the others' mean, p × channels, given the share of the samples that it has. */
    Matrix[] regressions(double[] shares) {
        Matrix[] maps = new Matrix[own.length];
        Arrays.setAll(
                maps,
                i -> Eigen.pseudoInverse(others[i])
                        .scaled(shares[i] > 0 ? 1 / shares[i] : 0)
                        .times(channels[i]));
        return maps;
    }
}
