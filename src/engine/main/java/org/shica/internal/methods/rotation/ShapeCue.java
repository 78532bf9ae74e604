package org.shica.internal.methods.rotation;

import java.util.List;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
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
        Kernels kernels = Kernels.active();
        KernelScratch scratch = new KernelScratch();
        double[] bells = new double[Kernels.TILE];
        double[] oddSlopes = new double[n];
        double[] evenSums = new double[2];
        double[] oddSums = new double[2];
        for (int first = 0; first < n; first += Kernels.TILE) {
            int count = Math.min(Kernels.TILE, n - first);
            exponents(values, from + first, count, bells);
            kernels.exp(bells, count, scratch);
            addOdd(values, from + first, count, bells, oddSums);
            System.arraycopy(bells, 0, oddSlopes, first, count);
            kernels.logCosh(values, from + first, from + first + count, scratch, evenSums, 0);
        }
        double even = evenSums[0] / n - GAUSSIAN_LOG_COSH;
        double odd = oddSums[0] / n;
        double byEven = 2 * EVEN_WEIGHT * even;
        double byOdd = 2 * ODD_WEIGHT * odd;
        for (int t = 0; t < n; t++) {
            values[from + t] = byEven * values[from + t] + byOdd * oddSlopes[t];
        }
        return new Negentropy(
                EVEN_WEIGHT * even * even + ODD_WEIGHT * odd * odd,
                (byEven * (n - evenSums[1]) + byOdd * oddSums[1]) / n);
    }

    private static void exponents(double[] values, int from, int count, double[] into) {
        for (int t = 0; t < count; t++) {
            into[t] = -0.5 * values[from + t] * values[from + t];
        }
    }

    /** Adds up u exp(−u²/2) and its second derivative, and replaces each exponential by the first. */
    private static void addOdd(double[] values, int from, int count, double[] bells, double[] sums) {
        double odd = 0;
        double bend = 0;
        for (int t = 0; t < count; t++) {
            double u = values[from + t];
            odd += u * bells[t];
            bend += u * (u * u - 3) * bells[t];
            bells[t] *= 1 - u * u;
        }
        sums[0] += odd;
        sums[1] += bend;
    }
}
