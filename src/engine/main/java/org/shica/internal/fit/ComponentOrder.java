package org.shica.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.shica.internal.arithmetic.linalg.Assignment;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.reduction.ViewReduction;

/**
 * Puts the shared components first, orders them by the mean share of a view's variance that they explain, and gives each the sign that makes the
 * cubes of its maps add up to a positive number, so that its peaks are mostly positive. Neither depends on the order of
 * views, channels or samples, nor on the views' units.
 */
record ComponentOrder(int[] order, double[] signs) {

    static ComponentOrder of(Estimate estimate, List<ViewReduction> views, IntPredicate shared) {
        int p = estimate.components();
        double[] explained = new double[p];
        double[] cubes = new double[p];
        for (int i = 0; i < views.size(); i++) {
            ViewReduction view = views.get(i);
            Matrix maps = view.scaledMixing(estimate.mixing()[i]).scaled(1 / Math.sqrt(view.totalVariance()));
            for (int c = 0; c < maps.rows(); c++) {
                for (int a = 0; a < p; a++) {
                    double value = maps.get(c, a);
                    explained[a] += value * value;
                    cubes[a] += value * value * value;
                }
            }
        }
        Integer[] ranking = new Integer[p];
        Arrays.setAll(ranking, a -> a);
        Arrays.sort(
                ranking,
                Comparator.<Integer, Boolean>comparing(a -> !shared.test(a)).thenComparingDouble(a -> -explained[a]));
        int[] order = new int[p];
        double[] signs = new double[p];
        for (int a = 0; a < p; a++) {
            order[a] = ranking[a];
            signs[a] = cubes[order[a]] < 0 ? -1 : 1;
        }
        return new ComponentOrder(order, signs);
    }

    /** Gives each earlier source, a row of some correlations, the component that is most like it. */
    static ComponentOrder following(Matrix correlations) {
        int p = correlations.rows();
        int[] order = Assignment.cheapest(Matrix.of(p, p, (a, b) -> -correlations.get(a, b) * correlations.get(a, b))
                .toArrays());
        double[] signs = new double[p];
        Arrays.setAll(signs, a -> correlations.get(a, order[a]) < 0 ? -1 : 1);
        return new ComponentOrder(order, signs);
    }

    Estimate apply(Estimate estimate) {
        return estimate.rearranged(order, signs);
    }

    /** Returns the share of a view's variance that each component explains. */
    static double[] explained(ViewReduction view, Matrix mixing) {
        Matrix maps = view.scaledMixing(mixing).transposed();
        return Vectors.scaled(maps.timesTransposed(maps).diagonal(), 1 / view.totalVariance());
    }
}
