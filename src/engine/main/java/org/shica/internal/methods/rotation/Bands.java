package org.shica.internal.methods.rotation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The cross-spectra of whitened time courses, in bands that hold equal sums of amplitude.
 *
 * @param spectra the real part of the mean cross-spectrum in each band, p × p
 * @param shares each band's share of the frequencies
 * @param dependence how many samples are worth one independent sample: 1 for white time courses
 */
record Bands(List<Matrix> spectra, double[] shares, double dependence) {
    private static final int COUNT = 8;

    /** A band with fewer frequencies than components would be singular without this. */
    private static final double FLOOR = 1e-3;

    static Bands of(Matrix whitened) {
        int p = whitened.rows();
        int n = whitened.columns();
        Fourier fourier = Fourier.atLeast(n);
        int frequencies = fourier.length() / 2;
        // Each frequency above 0 takes two columns: the real part and the imaginary one.
        Matrix transforms = new Matrix(p, 2 * frequencies);
        double[] amplitudes = new double[frequencies];
        double peakedness = 0;
        for (int a = 0; a < p; a++) {
            double[] parts = fourier.spectrum(whitened.row(a));
            System.arraycopy(parts, 2, transforms.data(), a * transforms.columns(), transforms.columns());
            double sum = 0;
            double squares = 0;
            for (int f = 0; f < frequencies; f++) {
                double power = parts[2 * f + 2] * parts[2 * f + 2] + parts[2 * f + 3] * parts[2 * f + 3];
                amplitudes[f] += power;
                sum += power;
                squares += power * power;
            }
            peakedness += frequencies * squares / (sum * sum);
        }
        int[] ends = ends(Vectors.map(amplitudes, Math::sqrt));
        List<Matrix> spectra = new ArrayList<>();
        double[] shares = new double[ends.length];
        for (int b = 0, from = 0; b < ends.length; from = ends[b++]) {
            Matrix band = transforms.block(0, 2 * from, p, 2 * (ends[b] - from));
            spectra.add(band.timesTransposed(band)
                    .scaled(1.0 / n / (ends[b] - from))
                    .plus(FLOOR, Matrix.identity(p)));
            shares[b] = (double) (ends[b] - from) / frequencies;
        }
        return new Bands(spectra, shares, Math.max(1, 0.5 * peakedness / p));
    }

    /** Returns the first frequency after each band that has any. */
    private static int[] ends(double[] amplitudes) {
        double total = Vectors.sum(amplitudes);
        int[] ends = new int[COUNT];
        double below = 0;
        for (int f = 0; f < amplitudes.length; f++) {
            ends[(int) Math.min(COUNT - 1, COUNT * (below + amplitudes[f] / 2) / total)] = f + 1;
            below += amplitudes[f];
        }
        return Arrays.stream(ends).filter(end -> end > 0).toArray();
    }
}
