package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.reduction.whitened.ReducedData;

/**
 * How much of each view is shared.
 *
 * @param shares the mean over a view's shared components of the part of their variance that the other views predict
 * @param flagged 1 where that is far below the median view's, else 0
 */
record ViewSharing(double[] shares, double[] flagged) {
    private static final double MIN_OF_MEDIAN = 0.25;

    /**
     * Averages over the components that are not down to chance. If there are none it takes all, and flags nobody.
     *
     * @param heldOut whether the noise was measured on held-out data, where chance adds nothing to what is shared
     */
    static ViewSharing of(Matrix noiseVariance, boolean heldOut, IntPredicate chanceLevel, ReducedData data) {
        int m = noiseVariance.rows();
        int p = noiseVariance.columns();
        boolean anyShared = !IntStream.range(0, p).allMatch(chanceLevel);
        int[] counted = IntStream.range(0, p)
                .filter(a -> !anyShared || !chanceLevel.test(a))
                .toArray();
        double[] precisions = new double[p];
        Arrays.setAll(precisions, a -> Vectors.sum(Vectors.map(noiseVariance.column(a), variance -> 1 / variance)));
        double[] shares = new double[m];
        double[] beyondChance = new double[m];
        for (int i = 0; i < m; i++) {
            for (int a : counted) {
                double others = Math.max(0, precisions[a] - 1 / noiseVariance.get(i, a));
                shares[i] += others / (1 + others) / (1 + noiseVariance.get(i, a)) / counted.length;
            }
            // p unrelated rows explain p/n of any time course.
            double chance = heldOut ? 0 : p / (data.samples() * data.presence().share(i));
            beyondChance[i] = Math.max(0, shares[i] - chance);
        }
        double[] sorted = beyondChance.clone();
        Arrays.sort(sorted);
        double least = MIN_OF_MEDIAN * (sorted[(m - 1) / 2] + sorted[m / 2]) / 2;
        double[] flagged = new double[m];
        // Two views' noise levels are not identifiable.
        Arrays.setAll(flagged, i -> anyShared && m > 2 && beyondChance[i] < least ? 1 : 0);
        return new ViewSharing(shares, flagged);
    }
}
