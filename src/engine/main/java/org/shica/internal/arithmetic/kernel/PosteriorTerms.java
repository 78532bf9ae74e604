package org.shica.internal.arithmetic.kernel;

import java.io.Serializable;

/**
 * The posterior of one component, ready for the kernels.
 *
 * <p>The views enter through the evidence T = Σ λ z and the precision Q = Σ λ², where z = λ s + N(0, 1) in each view.
 * Under prior term k, of weight π, mean μ and variance σ², the posterior is normal with variance g = σ²/(1 + Qσ²) and
 * mean o + g T, where o = μ/(1 + Qσ²). The marginal likelihood is Z = Σ exp(c + o T + ½ g T²), where
 * c = log π − ½ log(1 + Qσ²) − ½ Q μ o. All of this stays finite at Q = 0, where no view sees the component.
 *
 * <p>Each term is held as its difference from the widest one, since the exponents themselves grow with Q.
 */
public final class PosteriorTerms implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The most terms that a prior may have. */
    public static final int MAX_TERMS = 3;

    /** An exponent that gives a weight of 0. */
    private static final double ABSENT = -1e4;

    /** The widest term's c, o and g. */
    final double level;

    final double offset;
    final double gain;

    /** The differences of the other two terms from those. */
    final double[] levels = {ABSENT, ABSENT};

    final double[] offsets = new double[MAX_TERMS - 1];
    final double[] gains = new double[MAX_TERMS - 1];

    private final int terms;
    private final boolean scalePair;

    public PosteriorTerms(Prior prior, double precision) {
        this(prior, precision, 0);
    }

    /** Lowers every term's g by a slope, so that the kernels leave ½ slope T² out of log Z and its derivatives. */
    public PosteriorTerms(Prior prior, double precision, double slope) {
        terms = prior.terms();
        scalePair = prior.isScalePair();
        if (terms > MAX_TERMS) {
            throw new IllegalArgumentException("A prior has at most " + MAX_TERMS + " terms, not " + terms);
        }
        double[] variances = prior.variances();
        int widest = 0;
        for (int k = 1; k < terms; k++) {
            widest = variances[k] > variances[widest] ? k : widest;
        }
        double spread = 1 + precision * variances[widest];
        gain = variances[widest] / spread - slope;
        offset = prior.means()[widest] / spread;
        level = level(prior, widest, precision);
        for (int k = 0, slot = 0; k < terms; k++) {
            if (k != widest) {
                double own = 1 + precision * variances[k];
                gains[slot] = (variances[k] - variances[widest]) / (own * spread);
                offsets[slot] = prior.means()[k] / own - offset;
                levels[slot++] = level(prior, k, precision) - level;
            }
        }
    }

    /** Runs the kernel that suits the prior; see {@link Kernels#scalePair}. */
    public void apply(
            Kernels kernels, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        if (scalePair) {
            kernels.scalePair(this, values, from, to, scratch, sums, at);
        } else if (terms > 1) {
            kernels.mixture(this, values, from, to, scratch, sums, at);
        } else {
            ScalarKernels.gaussian(this, values, from, to, scratch, sums, at);
        }
    }

    private static double level(Prior prior, int k, double precision) {
        double spread = 1 + precision * prior.variances()[k];
        double mean = prior.means()[k];
        return Math.log(prior.weights()[k] / Math.sqrt(spread)) - 0.5 * precision * mean * mean / spread;
    }
}
