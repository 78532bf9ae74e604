package org.shica.internal.arithmetic.linalg;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jtransforms.dct.DoubleDCT_1D;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Fourier transforms of real signals of one even length n, on the calling thread. Thread-safe. */
public final class Fourier {
    static {
        // The library would start threads of its own, which no option counts and which outlive a fit.
        CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    }

    private final int length;
    private final DoubleFFT_1D plan;

    private Fourier(int length) {
        this.length = length;
        plan = new DoubleFFT_1D(length);
    }

    /** Returns the transform whose length is the least power of two from this one on. */
    public static Fourier atLeast(int samples) {
        return new Fourier(lengthFor(samples));
    }

    public static int lengthFor(int samples) {
        return Integer.highestOneBit(Math.max(1, samples - 1)) << 1;
    }

    /** Returns the orthonormal DCT-II of any length, which works in place. */
    public static Consumer<double[]> cosineTransform(int length) {
        DoubleDCT_1D plan = new DoubleDCT_1D(length);
        return values -> plan.forward(values, true);
    }

    public int length() {
        return length;
    }

    /** Pads a signal with zeros, and returns the real and imaginary part at each of 0 to n / 2 cycles in turn. */
    public double[] spectrum(double[] signal) {
        double[] spectrum = Arrays.copyOf(signal, length + 2);
        plan.realForward(spectrum);
        // The library keeps the highest frequency, which is real, in place of the lowest one's imaginary part.
        spectrum[length] = spectrum[1];
        spectrum[1] = 0;
        return spectrum;
    }

    /** Returns the squared size of the {@link #spectrum} at 0 to n / 2 cycles. */
    public double[] power(double[] signal) {
        double[] parts = spectrum(signal);
        double[] power = new double[length / 2 + 1];
        Arrays.setAll(power, f -> parts[2 * f] * parts[2 * f] + parts[2 * f + 1] * parts[2 * f + 1]);
        return power;
    }

    /** Convolves n values, in place and around the circle, with a symmetric kernel that has this {@link #spectrum}. */
    public void filter(double[] values, double[] response) {
        plan.realForward(values);
        values[0] *= response[0];
        values[1] *= response[length];
        for (int k = 2; k < length; k += 2) {
            values[k] *= response[k];
            values[k + 1] *= response[k];
        }
        plan.realInverse(values, true);
    }
}
