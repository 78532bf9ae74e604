package org.shica.study.report.internal.fit;

import java.util.Arrays;
import java.util.Optional;

/**
 * How much each view has in common with the rest.
 *
 * @param shares for each view, the share of its components' variance that is shared
 * @param flagged for each view, whether that is suspiciously little
 */
record Sharing(double[] shares, boolean[] flagged) {
    /** Where the fit has not judged the views, one is flagged below this part of the median share. */
    private static final double LITTLE = 1.0 / 3;

    static Sharing of(FitFacts fit) {
        Optional<double[][]> judged = fit.table("view_sharing");
        double[] shares = judged.isPresent() ? judged.get()[0] : sharesFromNoise(fit.noiseVariance());
        double[] sorted = shares.clone();
        Arrays.sort(sorted);
        boolean[] flagged = new boolean[shares.length];
        for (int i = 0; i < shares.length; i++) {
            flagged[i] = judged.isPresent() ? judged.get()[1][i] != 0 : shares[i] < LITTLE * sorted[shares.length / 2];
        }
        return new Sharing(shares, flagged);
    }

    private static double[] sharesFromNoise(double[][] noiseVariance) {
        double[] shares = new double[noiseVariance.length];
        for (int i = 0; i < shares.length; i++) {
            for (double variance : noiseVariance[i]) {
                shares[i] += 1 / (1 + variance) / noiseVariance[i].length;
            }
        }
        return shares;
    }
}
