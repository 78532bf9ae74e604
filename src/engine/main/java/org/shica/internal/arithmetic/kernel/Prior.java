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

    /** Returns the density of −s. */
    public Prior mirrored() {
        double[] opposite = new double[terms()];
        for (int k = 0; k < opposite.length; k++) {
            opposite[k] = 0 - means[k];
        }
        return new Prior(weights, opposite, variances);
    }
}
