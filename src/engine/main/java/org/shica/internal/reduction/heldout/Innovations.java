package org.shica.internal.reduction.heldout;

import java.util.Arrays;

/**
 * What is new in each sample: the error of an autoregression that all views share, by Burg's method. Slow signals and
 * steady rhythms can be foreseen from other time, so that views which share nothing would still agree on them.
 */
final class Innovations {
    private static final int MAX_ORDER = 8;
    private static final int SAMPLES_PER_ORDER = 10;

    /** Below this part of the variance lies what a filter or the rounding has left, which must not be raised. */
    private static final double MIN_ERROR = 1e-3;

    private Innovations() {}

    /** Returns the order for unbroken pieces of this mean length. */
    static int order(int length) {
        return Math.max(1, Math.min(MAX_ORDER, length / SAMPLES_PER_ORDER));
    }

    /**
     * Replaces each view's series by its innovations. The first {@code order} samples of each piece have none.
     *
     * @param pieces where each unbroken piece starts, and then the length
     */
    static void replace(double[][] views, int[] pieces, int order) {
        double[][] backward = Arrays.stream(views).map(double[]::clone).toArray(double[][]::new);
        double error = 1;
        double chance = 2 / Math.sqrt((double) views.length * views[0].length);
        int idle = 0;
        for (int lag = 1; lag <= order && error > MIN_ERROR && idle < 2; lag++) {
            double reflection = reflection(views, backward, pieces, lag);
            for (int i = 0; i < views.length; i++) {
                double[] ahead = views[i];
                double[] behind = backward[i];
                for (int k = 0; k + 1 < pieces.length; k++) {
                    for (int t = pieces[k] + lag; t < pieces[k + 1]; t++) {
                        double old = ahead[t];
                        ahead[t] -= reflection * behind[t - lag];
                        behind[t - lag] -= reflection * old;
                    }
                }
            }
            idle = Math.abs(reflection) < chance ? idle + 1 : 0;
            error *= 1 - reflection * reflection;
        }
    }

    private static double reflection(double[][] forward, double[][] backward, int[] pieces, int lag) {
        double cross = 0;
        double squares = 0;
        for (int i = 0; i < forward.length; i++) {
            double[] ahead = forward[i];
            double[] behind = backward[i];
            for (int k = 0; k + 1 < pieces.length; k++) {
                for (int t = pieces[k] + lag; t < pieces[k + 1]; t++) {
                    cross += ahead[t] * behind[t - lag];
                    squares += ahead[t] * ahead[t] + behind[t - lag] * behind[t - lag];
                }
            }
        }
        return squares > 0 ? 2 * cross / squares : 0;
    }
}
