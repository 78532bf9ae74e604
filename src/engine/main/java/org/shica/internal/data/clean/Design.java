package org.shica.internal.data.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * What is regressed out of one segment. All of it goes in one step: one after another, each would put back some of
 * what the others took out.
 *
 * @param gaps the samples that are known to be missing
 * @param order that of the polynomial; 0 for the mean alone
 * @param cosines how many of the slowest cosines of the discrete cosine transform
 * @param confounds each with a value for every sample outside the gaps
 */
record Design(int samples, BitSet gaps, int order, int cosines, List<double[]> confounds) {
    /** A regressor adds nothing if the ones before it leave less than this share of its length. */
    private static final double DEPENDENT = 1e-9;

    /** Counts the mean too. */
    int regressors() {
        return 1 + order + cosines + confounds.size();
    }

    int present() {
        return samples - gaps.cardinality();
    }

    Regression regression() {
        List<double[]> basis = new ArrayList<>();
        add(basis, t -> 1);
        for (int k = 1; k <= order; k++) {
            // Raising the last orthonormal polynomial keeps high orders well conditioned.
            double[] last = basis.get(basis.size() - 1);
            add(basis, t -> last[t] * (t - (samples - 1) / 2.0));
        }
        for (int k = 1; k <= cosines; k++) {
            double frequency = Math.PI * k / samples;
            add(basis, t -> StrictMath.cos(frequency * (t + 0.5)));
        }
        for (double[] confound : confounds) {
            double level = confound[gaps.nextClearBit(0)];
            add(basis, t -> confound[t] - level);
        }
        return new Regression(Matrix.of(basis.toArray(double[][]::new)), gaps);
    }

    /** Gram-Schmidt, twice over, which is orthogonal to rounding. */
    private void add(List<double[]> basis, IntToDoubleFunction regressor) {
        double[] row = new double[samples];
        Arrays.setAll(row, t -> gaps.get(t) ? 0 : regressor.applyAsDouble(t));
        double before = Math.sqrt(Vectors.dot(row, row));
        for (int sweep = 0; sweep < 2; sweep++) {
            basis.forEach(earlier -> Vectors.addScaled(row, -Vectors.dot(row, earlier), earlier));
        }
        double after = Math.sqrt(Vectors.dot(row, row));
        if (after > DEPENDENT * before) {
            basis.add(Vectors.scaled(row, 1 / after));
        }
    }
}
