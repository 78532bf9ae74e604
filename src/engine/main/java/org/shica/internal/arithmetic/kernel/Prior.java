package org.shica.internal.arithmetic.kernel;

import java.io.Serializable;

/** The density of one shared component, a Gaussian mixture with one array entry for each term. */
public record Prior(double[] weights, double[] means, double[] variances) implements Serializable {
    /** The paper's super-Gaussian density. */
    public static final Prior PAPER = new Prior(new double[] {0.5, 0.5}, new double[2], new double[] {0.5, 1.5});

    /** ShICA-J's density. */
    public static final Prior GAUSSIAN = new Prior(new double[] {1}, new double[1], new double[] {1});

    public int terms() {
        return weights.length;
    }

    /** Returns whether this is a mixture of two centred terms, the narrower first, which has a faster kernel. */
    public boolean isScalePair() {
        return terms() == 2 && means[0] == 0 && means[1] == 0 && variances[0] < variances[1];
    }

    public boolean isCentredGaussian() {
        return terms() == 1 && means[0] == 0;
    }

    /** Returns E[s|x] for the evidence T and the precision Q of {@link PosteriorTerms}, and allocates nothing. */
    public double posteriorMean(double evidence, double precision) {
        double top = Double.NEGATIVE_INFINITY;
        double total = 0;
        double sum = 0;
        for (int k = 0; k < terms(); k++) {
            double spread = 1 + precision * variances[k];
            double offset = means[k] / spread;
            double mean = offset + variances[k] / spread * evidence;
            double exponent = 0.5 * ((offset + mean) * evidence - precision * means[k] * offset);
            double rescaling = exponent > top ? Math.exp(top - exponent) : 1;
            top = Math.max(top, exponent);
            double weight = weights[k] / Math.sqrt(spread) * Math.exp(exponent - top);
            total = total * rescaling + weight;
            sum = sum * rescaling + weight * mean;
        }
        return sum / total;
    }

    /** Returns the density of −s. */
    public Prior mirrored() {
        double[] opposite = new double[terms()];
        for (int k = 0; k < opposite.length; k++) {
            opposite[k] = 0 - means[k];
        }
        return new Prior(weights, opposite, variances);
    }
}
