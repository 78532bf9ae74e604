package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.data.rows.LeftOutMoments;

/**
 * The second moments of each view's outputs y, of the mean o of the other views' outputs, and of its channels x. All
 * follow from the filters' products with C_ii and B, which stay in native memory.
 *
 * @param own E[y yᵀ] for each view
 * @param agreement E[y oᵀ]
 * @param others E[o oᵀ]
 */
record OutputMoments(
        Covariances covariances, Block within, Block between, Matrix[] own, Matrix[] agreement, Matrix[] others) {
    static OutputMoments of(Covariances covariances, Block filters, Block between, Arena arena) {
        ChannelLayout layout = covariances.layout();
        int m = layout.views();
        Block within = arena.unfilled(filters.rows(), filters.columns()).all();
        covariances.within(filters, within);
        Matrix[] own = new Matrix[m];
        Matrix[] agreement = new Matrix[m];
        Matrix[] withOthers = new Matrix[m];
        for (int i = 0; i < m; i++) {
            Matrix filter = layout.read(filters, i);
            own[i] = filter.timesTransposed(layout.read(within, i));
            agreement[i] = filter.timesTransposed(layout.read(between, i));
            withOthers[i] = agreement[i].transposed().scaled(m - 1);
        }
        Matrix[] identities = new Matrix[m];
        Arrays.fill(identities, Matrix.identity(filters.rows()));
        // The outputs are views themselves, which the identity unmixes.
        Matrix[] others = LeftOutMoments.ofProducts(identities, own, withOthers).betweenOthers();
        Arrays.setAll(others, i -> others[i].plus(1, others[i].transposed()).scaled(0.5 / (m - 1) / (m - 1)));
        return new OutputMoments(covariances, within, between, own, agreement, others);
    }

    /** Returns the correlation of a view's output with the others' mean, or 0 if either is constant. */
    double correlation(int view, int component) {
        double variances = own[view].get(component, component) * others[view].get(component, component);
        return variances > 0 ? agreement[view].get(component, component) / Math.sqrt(variances) : 0;
    }

    /** Returns E[y xᵀ], p × the view's channels. */
    Matrix ownWithChannels(int view) {
        return covariances.layout().read(within, view);
    }

    /** Returns E[o xᵀ]. */
    Matrix othersWithChannels(int view) {
        return covariances.layout().read(between, view);
    }

    /** Returns what takes a view's {@link #othersWithChannels} to its regression on the others' mean. */
    Matrix regressor(int view) {
        double share = covariances.share(view);
        return Eigen.pseudoInverse(others[view]).scaled(share > 0 ? 1 / share : 0);
    }
}
