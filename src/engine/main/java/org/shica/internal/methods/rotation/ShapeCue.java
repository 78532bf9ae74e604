package org.shica.internal.methods.rotation;

import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The mutual information of the rows u of R s for whitened s: −log |det R| less the sum of their negentropies. These
 * are Hyvärinen's (1998) estimates, k₁ (E log cosh u − 0.37457)² + k₂ (E u exp(−u²/2))².
 */
record ShapeCue(Matrix whitened, Workers workers) implements Cue {
    private static final double EVEN_WEIGHT = 79.047;
    private static final double ODD_WEIGHT = 7.4129;
    private static final double GAUSSIAN_LOG_COSH = 0.37457;

    /** This many factors from 1 to 2 can be multiplied without overflow, and then take one logarithm. */
    private static final int FACTORS = 512;

    @Override
    public void addTo(Sum sum, Matrix rotation, double weight) {
        int p = rotation.rows();
        int n = whitened.columns();
        PhamCriterion.upToConstant(List.of(Matrix.identity(p)), new double[] {1})
                .addTo(sum, rotation, weight);
        Matrix rows = rotation.times(whitened);
        Negentropy[] found = new Negentropy[p];
        workers.forWork(100.0 * p * n).forEach("", p, (a, slot) -> found[a] = differentiate(rows.data(), a * n, n));
        Matrix moments = rows.timesTransposed(whitened).timesTransposed(rotation);
        Matrix correlations = rotation.timesTransposed(rotation);
        for (int a = 0; a < p; a++) {
            double own = moments.get(a, a) / n;
            sum.value -= weight * found[a].value;
            double scatter = Vectors.dot(rows.data(), a * n, rows.data(), a * n, n) / n - own * own;
            sum.excess[a] += weight * Math.max(0, scatter - Math.max(0, own - found[a].meanSecondDerivative));
            for (int b = 0; b < p; b++) {
                sum.gradient.add(a, b, -weight * (moments.get(a, b) / n - own * correlations.get(a, b)));
                sum.curvature.add(a, b, weight * Math.max(0, own - found[a].meanSecondDerivative));
            }
        }
    }

    private record Negentropy(double value, double meanSecondDerivative) {}

    /** Replaces each value of a row by n times the negentropy's derivative by it. */
    private static Negentropy differentiate(double[] values, int from, int n) {
        double[] oddSlopes = new double[n];
        double even = 0;
        double odd = 0;
        double evenBend = 0;
        double oddBend = 0;
        for (int first = 0; first < n; first += FACTORS) {
            double product = 1;
            for (int t = first; t < Math.min(n, first + FACTORS); t++) {
                double u = values[from + t];
                double decay = Math.exp(-2 * Math.abs(u));
                double tanh = Math.copySign((1 - decay) / (1 + decay), u);
                double bell = Math.exp(-0.5 * u * u);
                product *= 1 + decay;
                even += Math.abs(u);
                odd += u * bell;
                evenBend += 1 - tanh * tanh;
                oddBend += u * (u * u - 3) * bell;
                values[from + t] = tanh;
                oddSlopes[t] = (1 - u * u) * bell;
            }
            even += Math.log(product);
        }
        even = even / n - Math.log(2) - GAUSSIAN_LOG_COSH;
        odd /= n;
        double byEven = 2 * EVEN_WEIGHT * even;
        double byOdd = 2 * ODD_WEIGHT * odd;
        for (int t = 0; t < n; t++) {
            values[from + t] = byEven * values[from + t] + byOdd * oddSlopes[t];
        }
        return new Negentropy(
                EVEN_WEIGHT * even * even + ODD_WEIGHT * odd * odd, (byEven * evenBend + byOdd * oddBend) / n);
    }
}
