package org.shica.study.report.internal.sources;

/** The power at each frequency of one segment under a Hann window. Its length is a power of two. Not thread-safe. */
final class Periodogram {
    private static final int MAX_LENGTH = 1024;

    private final double[] cosines;
    private final double[] sines;
    private final double[] real;
    private final double[] imaginary;

    private Periodogram(int length) {
        cosines = new double[length];
        sines = new double[length];
        real = new double[length];
        imaginary = new double[length];
        for (int k = 0; k < length; k++) {
            cosines[k] = Math.cos(2 * Math.PI * k / length);
            sines[k] = Math.sin(2 * Math.PI * k / length);
        }
    }

    /** Chooses a length that leaves several segments to average, unless that would leave too few frequencies. */
    static Periodogram forSamples(long samples) {
        long wanted = Math.max(samples / 32, Math.min(samples, 128));
        return new Periodogram(Integer.highestOneBit((int) Math.min(wanted, MAX_LENGTH)));
    }

    int length() {
        return real.length;
    }

    /** Adds the power at 1 to length / 2 cycles per segment. */
    void addTo(double[] power, double[] segment) {
        int length = length();
        double mean = 0;
        for (double value : segment) {
            mean += value / length;
        }
        int shift = Integer.numberOfLeadingZeros(length) + 1;
        for (int t = 0; t < length; t++) {
            real[Integer.reverse(t) >>> shift] = (segment[t] - mean) * (1 - cosines[t]) / 2;
            imaginary[t] = 0;
        }
        transform();
        double windowPower = 3.0 * length / 8;
        for (int k = 1; k <= power.length; k++) {
            power[k - 1] += (real[k] * real[k] + imaginary[k] * imaginary[k]) / windowPower;
        }
    }

    /** The radix-2 Fourier transform, in place, of values in bit-reversed order. */
    private void transform() {
        int length = length();
        for (int half = 1; half < length; half *= 2) {
            for (int k = 0; k < half; k++) {
                double cosine = cosines[k * length / (2 * half)];
                double sine = sines[k * length / (2 * half)];
                for (int even = k; even < length; even += 2 * half) {
                    int odd = even + half;
                    double turnedReal = cosine * real[odd] + sine * imaginary[odd];
                    double turnedImaginary = cosine * imaginary[odd] - sine * real[odd];
                    real[odd] = real[even] - turnedReal;
                    imaginary[odd] = imaginary[even] - turnedImaginary;
                    real[even] += turnedReal;
                    imaginary[even] += turnedImaginary;
                }
            }
        }
    }
}
