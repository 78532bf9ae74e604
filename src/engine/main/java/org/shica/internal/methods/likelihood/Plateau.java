package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import org.shica.internal.reduction.whitened.ReducedData;

/**
 * Tells when a large fit has nothing left to do but fit noise.
 *
 * <p>Components beyond those that exist have no true optimum, only a great many shallow ones of about the same loss, and
 * a descent winds among them for a thousand iterations after the real components have come to rest.
 */
final class Plateau {
    /** A smaller fit reaches its optimum soon enough. */
    private static final long MIN_PARAMETERS = 20_000;

    private static final int MIN_ITERATIONS = 80;
    private static final int WINDOW = 20;

    /** The least share of the components that must be at the level of chance. */
    private static final double MIN_SPARE = 0.25;

    private Plateau() {}

    /**
     * Returns whether many components gain no more than white noise would, and the latest iterations raised the
     * log-likelihood by less than its deviation from one sample of such noise to the next.
     */
    static boolean isReached(Likelihood likelihood, SolverState state) {
        ReducedData data = likelihood.data();
        int p = data.components();
        double rows = (double) data.views() * p;
        if (rows * p < MIN_PARAMETERS || state.iterations() < MIN_ITERATIONS) {
            return false;
        }
        // The largest eigenvalue of white noise, by Marchenko and Pastur, and what a component along it would gain.
        double edge = Math.pow(1 + Math.sqrt(rows / data.samples()), 2);
        double chance = 0.5 * (edge - 1 - Math.log(edge));
        long spare = Arrays.stream(likelihood.componentGains(state.point()))
                .filter(gain -> gain < chance)
                .count();
        double rise = (state.losses()[state.iterations() - WINDOW] - state.loss()) * data.samples();
        return spare >= MIN_SPARE * p && rise < Math.sqrt(0.5 * spare * rows);
    }
}
