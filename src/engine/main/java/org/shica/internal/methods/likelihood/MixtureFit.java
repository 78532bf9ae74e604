package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import java.util.List;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Finds the density of a source from samples of it with Gaussian noise of known variance. The Gaussian, the paper's
 * density and free mixtures of two and three terms compete, each charged for its parameters as in BIC.
 *
 * <p>EM runs on bins of equal counts, each with its own mean and variance, so its cost does not grow with n.
 */
final class MixtureFit {
    /** An odd count lets the edges mirror each other, so that a source's sign does not change the shape found. */
    private static final int BINS = 255;

    private static final int ITERATIONS = 150;

    /** No term is narrower than this share of the source's variance, nor lighter than this weight. */
    private static final double MIN_VARIANCE = 1e-3;

    private static final double MIN_WEIGHT = 1e-4;

    /** A source with less than this share of the variance cannot be seen through the noise. */
    private static final double MIN_SIGNAL = 0.1;

    /** Peaked, two-humped, skewed either way, heavy-tailed and flat. */
    private static final List<Prior> STARTS = List.of(
            Prior.PAPER,
            new Prior(new double[] {0.5, 0.5}, new double[] {-0.85, 0.85}, new double[] {0.28, 0.28}),
            new Prior(new double[] {0.45, 0.45, 0.1}, new double[3], new double[] {0.2, 1.1, 4}),
            new Prior(new double[] {0.33, 0.34, 0.33}, new double[] {-1.15, 0, 1.15}, new double[] {0.12, 0.12, 0.12}));

    private final double[] shares;
    private final double[] means;
    private final double[] variances;
    private final double noise;

    /** Takes sorted values and their noise, in units of the source's own deviation. */
    private MixtureFit(double[] sorted, double noise) {
        this.noise = noise;
        int bins = Math.min(BINS, sorted.length);
        double width = (double) sorted.length / bins;
        shares = new double[bins];
        means = new double[bins];
        variances = new double[bins];
        for (int bin = 0; bin < bins; bin++) {
            double[] values =
                    Arrays.copyOfRange(sorted, (int) Math.round(bin * width), (int) Math.round((bin + 1) * width));
            shares[bin] = (double) values.length / sorted.length;
            means[bin] = Vectors.sum(values) / values.length;
            Vectors.shift(values, 0, values.length, -means[bin]);
            variances[bin] = Vectors.dot(values, values) / values.length;
        }
    }

    /** Returns the best density, with mean 0 and variance 1. */
    static Prior of(double[] values, double noise) {
        double total = Vectors.dot(values, values) / values.length;
        double signal = total - noise;
        if (!(signal > MIN_SIGNAL * total)) {
            return Prior.PAPER;
        }
        double[] sorted = Vectors.scaled(values, 1 / Math.sqrt(signal));
        Arrays.sort(sorted);
        MixtureFit fit = new MixtureFit(sorted, noise / signal);
        double charge = 0.5 * Math.log(values.length) / values.length;
        Prior best = fit.logLikelihood(Prior.GAUSSIAN) > fit.logLikelihood(Prior.PAPER) ? Prior.GAUSSIAN : Prior.PAPER;
        double highest = fit.logLikelihood(best);
        for (Prior start : STARTS) {
            Prior mixture = start;
            for (int iteration = 0; iteration < ITERATIONS; iteration++) {
                mixture = fit.improved(mixture);
            }
            double score = fit.logLikelihood(mixture) - charge * 3 * (mixture.terms() - 1);
            if (score > highest) {
                highest = score;
                best = standardised(mixture);
            }
        }
        return best;
    }

    private double logLikelihood(Prior prior) {
        double[][] responsibilities = new double[prior.terms()][means.length];
        return expectation(prior, responsibilities);
    }

    /** Fills in each term's share of all samples in each bin, and returns the log-likelihood up to a constant. */
    private double expectation(Prior prior, double[][] responsibilities) {
        for (int k = 0; k < prior.terms(); k++) {
            double spread = prior.variances()[k] + noise;
            double level = Math.log(prior.weights()[k] / Math.sqrt(spread));
            for (int bin = 0; bin < means.length; bin++) {
                double gap = means[bin] - prior.means()[k];
                responsibilities[k][bin] = level - 0.5 * (gap * gap + variances[bin]) / spread;
            }
        }
        double logLikelihood = 0;
        for (int bin = 0; bin < means.length; bin++) {
            double top = Double.NEGATIVE_INFINITY;
            for (double[] term : responsibilities) {
                top = Math.max(top, term[bin]);
            }
            double total = 0;
            for (double[] term : responsibilities) {
                term[bin] = Math.exp(term[bin] - top);
                total += term[bin];
            }
            for (double[] term : responsibilities) {
                term[bin] *= shares[bin] / total;
            }
            logLikelihood += shares[bin] * (top + Math.log(total));
        }
        return logLikelihood;
    }

    private Prior improved(Prior prior) {
        int terms = prior.terms();
        double[][] responsibilities = new double[terms][means.length];
        expectation(prior, responsibilities);
        Prior next = new Prior(new double[terms], new double[terms], new double[terms]);
        for (int k = 0; k < terms; k++) {
            double weight = Math.max(MIN_WEIGHT, Vectors.sum(responsibilities[k]));
            double mean = Vectors.dot(responsibilities[k], means) / weight;
            double spread = 0;
            for (int bin = 0; bin < means.length; bin++) {
                spread += responsibilities[k][bin] * ((means[bin] - mean) * (means[bin] - mean) + variances[bin]);
            }
            next.weights()[k] = weight;
            next.means()[k] = mean;
            next.variances()[k] = Math.max(MIN_VARIANCE, spread / weight - noise);
        }
        return next;
    }

    private static Prior standardised(Prior prior) {
        double[] weights = Vectors.scaled(prior.weights(), 1 / Vectors.sum(prior.weights()));
        double[] centres = prior.means().clone();
        Vectors.shift(centres, 0, centres.length, -Vectors.dot(weights, centres));
        double variance = Vectors.dot(weights, prior.variances())
                + Vectors.dot(weights, Vectors.map(centres, centre -> centre * centre));
        return new Prior(
                weights,
                Vectors.scaled(centres, 1 / Math.sqrt(variance)),
                Vectors.scaled(prior.variances(), 1 / variance));
    }
}
