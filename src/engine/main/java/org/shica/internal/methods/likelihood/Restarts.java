package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * The best of several descents.
 *
 * <p>Four kinds of start take turns: the default start, turned at random; the default optimum, with its two strongest
 * components re-seeded in each view; and the best optimum so far, with a random half or its three strongest re-seeded.
 * On real recordings optima differ mostly in how views pair up the strongest components, which turning all views
 * together does not change.
 *
 * @param losses where each start ended, the given one first
 */
public record Restarts(Optimum best, double[] losses) {
    /** Less than this is the same optimum found again, which must not change the model. */
    private static final double MIN_GAIN = 1e-8;

    public static Restarts of(Search search, Loadings start, Optimum first, int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int p = start.components();
        Optimum best = first;
        double[] losses = new double[count + 1];
        losses[0] = first.loss();
        for (int k = 1; k <= count; k++) {
            Loadings point = (k % 4 == 2 ? first : best).state().point();
            Loadings next = switch (k % 4) {
                case 1 -> Perturbations.together(start, Perturbations.rotation(p, random));
                case 2 -> reseeded(point, Perturbations.strongest(point, 2), random);
                case 3 -> reseeded(point, someHalf(p, random), random);
                default -> reseeded(point, Perturbations.strongest(point, 3), random);
            };
            Optimum found = search.from("Restart " + k + " of " + count, next, best.priors());
            losses[k] = found.loss();
            best = found.loss() < best.loss() - MIN_GAIN ? found : best;
        }
        return new Restarts(best, losses);
    }

    private static int[] someHalf(int components, SplittableRandom random) {
        int count = Math.max(components / 2, Math.min(components, 2));
        return random.ints(0, components).distinct().limit(count).toArray();
    }

    private static Loadings reseeded(Loadings point, int[] components, SplittableRandom random) {
        Matrix[] rotations = new Matrix[point.views()];
        Arrays.setAll(rotations, i -> Perturbations.rotation(components.length, random));
        return Perturbations.apart(point, components, rotations);
    }
}
