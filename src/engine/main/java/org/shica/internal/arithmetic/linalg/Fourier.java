package org.shica.internal.arithmetic.linalg;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jtransforms.dct.DoubleDCT_1D;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Fourier transforms of real signals of one even length n, on the calling thread. Thread-safe. */
public final class Fourier {
    static {
        // The library would start threads of its own, which no option counts and which outlive a fit.
        CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    }

    /** A plan takes longer to make than to use. Those up to this length are kept, which takes a few megabytes. */
    private static final int MAX_KEPT = 1 << 16;

    private static final Map<Integer, Fourier> KEPT = new ConcurrentHashMap<>();

    private final int length;
    private final DoubleFFT_1D plan;

    private Fourier(int length) {
        this.length = length;
        plan = new DoubleFFT_1D(length);
    }

    /** Returns the transform whose length is the least power of two from this one on. */
    public static Fourier atLeast(int samples) {
        int length = lengthFor(samples);
        return length > MAX_KEPT ? new Fourier(length) : KEPT.computeIfAbsent(length, Fourier::new);
    }

    public static int lengthFor(int samples) {
        return Integer.highestOneBit(Math.max(1, samples - 1)) << 1;
    }

    /** Returns the orthonormal DCT-II of any length, which works in place. */
    public static Consumer<double[]> cosineTransform(int length) {
        DoubleDCT_1D plan = new DoubleDCT_1D(length);
        return values -> plan.forward(values, true);
    }

    /**
     * Returns a filter for signals of any one length, which works in place, and turns each frequency by an angle that is
     * drawn now. The mean gets a random sign.
     */
    public static Consumer<double[]> randomPhases(int length, RandomGenerator random) {
        DoubleFFT_1D plan = new DoubleFFT_1D(length);
        double[] turns = new double[2 * length];
        for (int f = 0; 2 * f <= length; f++) {
            int mirror = (length - f) % length;
            double angle = f == mirror ? Math.PI * random.nextInt(2) : 2 * Math.PI * random.nextDouble();
            turns[2 * f] = turns[2 * mirror] = Math.cos(angle);
            turns[2 * f + 1] = Math.sin(angle);
            turns[2 * mirror + 1] = -Math.sin(angle);
        }
        return values -> {
            double[] parts = new double[2 * length];
            for (int t = 0; t < length; t++) {
                parts[2 * t] = values[t];
            }
            plan.complexForward(parts);
            for (int k = 0; k < parts.length; k += 2) {
                double real = parts[k] * turns[k] - parts[k + 1] * turns[k + 1];
                parts[k + 1] = parts[k] * turns[k + 1] + parts[k + 1] * turns[k];
                parts[k] = real;
            }
            plan.complexInverse(parts, true);
            Arrays.setAll(values, t -> parts[2 * t]);
        };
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

    /** Adds the spectrum of the sums over t of x(t + lag) y(t), given the {@link #spectrum} of x and of y. */
    public void addCrossSpectrum(double[] sum, double[] x, double[] y) {
        for (int k = 0; k <= length; k += 2) {
            sum[k] += x[k] * y[k] + x[k + 1] * y[k + 1];
            sum[k + 1] += x[k + 1] * y[k] - x[k] * y[k + 1];
        }
    }

    /** Returns the signal that has a {@link #spectrum}. */
    public double[] signal(double[] spectrum) {
        double[] signal = Arrays.copyOf(spectrum, length);
        signal[1] = spectrum[length];
        plan.realInverse(signal, true);
        return signal;
    }
}
