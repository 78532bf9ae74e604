package org.shica.study.stats;

import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The orthonormal DCT-II of any length n: X[k] ∝ ∑ x[t] cos(πk(2t + 1) / 2n). The library's transforms need a power of
 * two, so this is a convolution with a chirp (Bluestein), by k(2t + 1) = k² + k + t² − (k − t)². Thread-safe.
 */
final class CosineTransform {
    private final int length;

    /** Real and imaginary parts: exp(−iπt² / 2n), exp(−iπ(k² + k) / 2n), and the spectrum of exp(iπj² / 2n). */
    private final double[][] before;

    private final double[][] after;
    private final double[][] chirp;

    CosineTransform(int length) {
        this.length = length;
        int padded = Integer.highestOneBit(2 * length - 1) * 2;
        before = new double[2][length];
        after = new double[2][length];
        chirp = new double[2][padded];
        for (int k = 0; k < length; k++) {
            turn(before, k, -(long) k * k);
            turn(after, k, -(long) k * (k + 1));
            turn(chirp, k, (long) k * k);
            turn(chirp, (padded - k) % padded, (long) k * k);
        }
        FastFourierTransformer.transformInPlace(chirp, DftNormalization.STANDARD, TransformType.FORWARD);
    }

    /** Replaces n values, from an offset on, by their coefficients. */
    void apply(double[] values, int offset) {
        double[] real = new double[chirp[0].length];
        double[] imaginary = new double[real.length];
        double[][] both = {real, imaginary};
        for (int t = 0; t < length; t++) {
            real[t] = values[offset + t] * before[0][t];
            imaginary[t] = values[offset + t] * before[1][t];
        }
        FastFourierTransformer.transformInPlace(both, DftNormalization.STANDARD, TransformType.FORWARD);
        for (int k = 0; k < real.length; k++) {
            double product = real[k] * chirp[0][k] - imaginary[k] * chirp[1][k];
            imaginary[k] = real[k] * chirp[1][k] + imaginary[k] * chirp[0][k];
            real[k] = product;
        }
        FastFourierTransformer.transformInPlace(both, DftNormalization.STANDARD, TransformType.INVERSE);
        for (int k = 0; k < length; k++) {
            values[offset + k] =
                    Math.sqrt((k == 0 ? 1.0 : 2.0) / length) * (real[k] * after[0][k] - imaginary[k] * after[1][k]);
        }
    }

    /** Sets an entry to exp(iπ steps / 2n). */
    private void turn(double[][] numbers, int index, long steps) {
        double angle = Math.PI * (double) (steps % (4L * length)) / (2.0 * length);
        numbers[0][index] = StrictMath.cos(angle);
        numbers[1][index] = StrictMath.sin(angle);
    }
}
