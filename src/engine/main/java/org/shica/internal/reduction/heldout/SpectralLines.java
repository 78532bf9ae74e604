package org.shica.internal.reduction.heldout;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Takes steady tones out of what views agree on. Recordings that all have the same hum agree on it in any stretch of
 * time, once a fit has chosen their signs, and an autoregression leaves a weak hum in.
 */
final class SpectralLines {
    private static final int MAX_LINES = 3;

    /** The largest of k exponential powers is near log k times their mean, and passes that by this once in 8 times. */
    private static final double MARGIN = 2;

    /** A line of fewer cycles may be any slow signal. */
    private static final int MIN_CYCLES = 10;

    private SpectralLines() {}

    /** Returns whether one line holds over half of a series' power. A pure tone's line has n/2 times its sum of squares. */
    static boolean isTone(double[] series) {
        int n = series.length;
        Fourier fourier = Fourier.atLeast(2 * n + 1);
        int highest = fourier.length() / 2;
        double half = n * Vectors.dot(series, series) / 4;
        return Arrays.stream(fourier.power(series), Math.min(highest, MIN_CYCLES * fourier.length() / n), highest)
                .anyMatch(power -> power > half);
    }

    /** Finds tones in the sum of the views' white series, and regresses them out of each. */
    static void remove(double[][] views) {
        int n = views[0].length;
        Fourier fourier = Fourier.atLeast(2 * n + 1);
        for (int line = 0; line < MAX_LINES && n > 2 * MAX_LINES; line++) {
            double[] sum = HeldOutAgreement.sum(views);
            double[] power = fourier.power(sum);
            int peak = 1;
            for (int f = 2; f < fourier.length() / 2; f++) {
                peak = power[f] > power[peak] ? f : peak;
            }
            if (!(power[peak] > (Math.log(n) + MARGIN) * Vectors.dot(sum, sum))) {
                return;
            }
            double step = 2 * Math.PI * peak / fourier.length();
            Matrix tone = Eigen.orthonormalRows(Matrix.of(2, n, (row, t) -> Math.sin(step * t + row * Math.PI / 2)));
            for (double[] wave : tone.toArrays()) {
                Arrays.stream(views).forEach(view -> Vectors.addScaled(view, -Vectors.dot(view, wave), wave));
            }
        }
    }
}
