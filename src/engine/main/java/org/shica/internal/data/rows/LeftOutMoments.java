package org.shica.internal.data.rows;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Covariances with u_i = Σ_{l≠i} U_l z_l, a sum over all views but one of their rows z. It is everyone's sum less the
 * view's own term, so one product with the views' covariance C serves them all.
 *
 * @param withView for each view E[u_i z_iᵀ] = Σ_{l≠i} U_l C_li, p × the view's rows
 * @param betweenOthers for each view E[u_i v_iᵀ], p × p, with v_i the like sum of the same or of other operators V
 */
public record LeftOutMoments(Matrix[] withView, Matrix[] betweenOthers) {
    /** Takes each view's U_i and V_i. One array given twice costs one product with C. */
    public static LeftOutMoments of(Matrix[] first, Matrix[] second, Moments moments) {
        Matrix[] firstWithAll = withAll(first, moments);
        Matrix[] withView = new Matrix[first.length];
        Arrays.setAll(withView, i -> firstWithAll[i].plus(-1, first[i].times(moments.within(i))));
        return of(first, withView, second, Arrays.equals(first, second) ? firstWithAll : withAll(second, moments));
    }

    /** Takes each view's U_i, U_i C_ii and Σ_{l≠i} U_l C_li, for V = U. Views may differ in their numbers of rows. */
    public static LeftOutMoments ofProducts(Matrix[] operators, Matrix[] own, Matrix[] withView) {
        Matrix[] withAll = new Matrix[own.length];
        Arrays.setAll(withAll, i -> own[i].plus(1, withView[i]));
        return of(operators, withView, operators, withAll);
    }

    /** Returns Σ_l U_l C_li for each view i. */
    private static Matrix[] withAll(Matrix[] operators, Moments moments) {
        int p = moments.components();
        Matrix product = moments.after(Matrix.sideBySide(operators));
        Matrix[] blocks = new Matrix[operators.length];
        Arrays.setAll(blocks, i -> product.block(0, i * p, product.rows(), p));
        return blocks;
    }

    private static LeftOutMoments of(Matrix[] first, Matrix[] withView, Matrix[] second, Matrix[] secondWithAll) {
        Matrix[] terms = new Matrix[first.length];
        Matrix all = new Matrix(first[0].rows(), second[0].rows());
        for (int i = 0; i < terms.length; i++) {
            terms[i] = first[i].timesTransposed(secondWithAll[i]);
            Vectors.addScaled(all.data(), 1, terms[i].data());
        }
        Matrix[] between = new Matrix[terms.length];
        Arrays.setAll(between, i -> all.plus(-1, terms[i]).plus(-1, withView[i].timesTransposed(second[i])));
        return new LeftOutMoments(withView, between);
    }
}
