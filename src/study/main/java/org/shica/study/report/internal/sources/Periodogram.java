package org.shica.study.report.internal.sources;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Fourier;

/** The power at each frequency of one segment under a Hann window. Its length is a power of two. */
final class Periodogram {
    private static final int MAX_LENGTH = 1024;

    private final Fourier fourier;
    private final double[] window;

    private Periodogram(int length) {
        fourier = Fourier.atLeast(length);
        window = new double[length];
        Arrays.setAll(window, t -> (1 - Math.cos(2 * Math.PI * t / length)) / 2);
    }

    /** Chooses a length that leaves several segments to average, unless that would leave too few frequencies. */
    static Periodogram forSamples(long samples) {
        long wanted = Math.max(samples / 32, Math.min(samples, 128));
        return new Periodogram(Integer.highestOneBit((int) Math.min(wanted, MAX_LENGTH)));
    }

    int length() {
        return window.length;
    }

    /** Adds the power at 1 to length / 2 cycles per segment. */
    void addTo(double[] power, double[] segment) {
        double mean = Arrays.stream(segment).average().orElseThrow();
        double[] tapered = new double[length()];
        Arrays.setAll(tapered, t -> (segment[t] - mean) * window[t]);
        double[] own = fourier.power(tapered);
        double windowPower = 3.0 * length() / 8;
        for (int k = 1; k <= power.length; k++) {
            power[k - 1] += own[k] / windowPower;
        }
    }
}
