package org.shica.internal.trust;

/**
 * How strongly the views agree on one component, from its noise variances Σ alone.
 *
 * @param strength the largest eigenvalue of the views' correlation matrix for it: 1 for no agreement, m for full
 * @param reliability the share of the source's variance that its estimate captures
 * @param reliabilityOfRest the same without the least noisy view
 */
record Agreement(double strength, double reliability, double reliabilityOfRest) {
    /** Chance strengths scatter about their limit; this factor on the excess over 1 covers that. */
    private static final double CHANCE_MARGIN = 1.25;

    /** Takes each view's noise variance for the component. */
    static Agreement of(double[] noise, boolean modelsNoise) {
        return modelsNoise ? ofNoise(noise) : ofResiduals(noise);
    }

    /**
     * Returns the strength that independent white noise reaches in m views of p dimensions and n samples.
     *
     * <p>That is the upper edge of the spectrum of a sum of m random projections of rank p in n dimensions.
     */
    static double chance(int views, int components, double samples) {
        double share = Math.min(components / samples, 1 - 1.0 / views);
        double excess = (views - 2) * share + 2 * Math.sqrt((views - 1) * share * (1 - share));
        return 1 + CHANCE_MARGIN * excess;
    }

    private static Agreement ofNoise(double[] noise) {
        double precision = 0;
        double best = 0;
        for (double variance : noise) {
            precision += 1 / variance;
            best = Math.max(best, 1 / variance);
        }
        return new Agreement(largestEigenvalue(noise), 1 - 1 / (1 + precision), 1 - 1 / (1 + precision - best));
    }

    /** For residuals about a mean of unit variance, the reliability is Cronbach's α. */
    private static Agreement ofResiduals(double[] residuals) {
        int views = residuals.length;
        double mean = 0;
        for (double variance : residuals) {
            mean += variance / views;
        }
        double alpha = Math.max(1 - mean / (views - 1), 0);
        return new Agreement(views / (1 + mean), alpha, alpha);
    }

    /** Bisects for the root of sum 1 / (λ(1 + Σ) − Σ) = 1 between 1 and m. */
    private static double largestEigenvalue(double[] noise) {
        double low = 1;
        double high = noise.length;
        while (high - low > 1e-6) {
            double middle = (low + high) / 2;
            double sum = 0;
            for (double variance : noise) {
                sum += 1 / (middle + (middle - 1) * variance);
            }
            if (sum > 1) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
