package org.shica.internal.methods;

import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.rows.Moments;

/**
 * Covariances with u_i = Σ_{l≠i} U_l z_l, a sum over all views but one of their whitened rows z. It is everyone's sum
 * less the view's own term, so one product with the views' covariance serves them all.
 *
 * @param withView for each view E[u_i z_iᵀ]
 * @param betweenOthers for each view E[u_i v_iᵀ], with v_i the like sum of other operators V
 */
record LeftOutMoments(Matrix[] withView, Matrix[] betweenOthers) {
    static LeftOutMoments of(Matrix[] first, Matrix[] second, Moments moments) {
        int p = moments.components();
        Matrix firstWithViews = moments.after(Matrix.sideBySide(first));
        Matrix secondWithViews = moments.after(Matrix.sideBySide(second));
        Matrix all = firstWithViews.timesTransposed(Matrix.sideBySide(second));
        LeftOutMoments found = new LeftOutMoments(new Matrix[first.length], new Matrix[first.length]);
        for (int i = 0; i < first.length; i++) {
            found.withView[i] = firstWithViews.block(0, i * p, p, p).plus(-1, first[i].times(moments.within(i)));
            found.betweenOthers[i] = all.plus(-1, first[i].timesTransposed(secondWithViews.block(0, i * p, p, p)))
                    .plus(-1, found.withView[i].timesTransposed(second[i]));
        }
        return found;
    }
}
