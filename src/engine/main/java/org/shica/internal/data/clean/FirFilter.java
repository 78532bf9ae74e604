package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.analysis.function.Sinc;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * A zero-phase filter, designed as MNE's default is: Hamming-windowed sincs whose pass band ends at the cut-offs.
 *
 * <p>Missing values stay missing, and nothing is taken from them. A short gap is bridged by a straight line. At a long
 * one, as at the ends, the signal is continued by turning it about its last point, which carries a drift straight on.
 */
final class FirFilter {
    /** A Hamming window's transition band, in cycles over the window's length. */
    private static final double HAMMING_WIDTH = 3.3;

    private static final double MIN_TRANSITION_HZ = 2;
    private static final double TRANSITION_SHARE = 0.25;
    private static final int MAX_TAPS = 1 << 22;
    private static final int MIN_TRANSFORM = 1024;
    /** A gap is short if the filter is this many times as long. */
    private static final int TAPS_PER_BRIDGED_SAMPLE = 20;

    private final double[] taps;
    private final boolean passesLevel;
    private final Map<Integer, Response> responses = new ConcurrentHashMap<>();

    /** The spectrum of the taps at one length of transform. */
    private record Response(Fourier fourier, double[] spectrum) {}

    private FirFilter(double[] taps, boolean passesLevel) {
        this.taps = taps;
        this.passesLevel = passesLevel;
    }

    /** Takes frequencies in Hz, with 0 for a cut-off that is not wanted. */
    static FirFilter of(double rate, double highPass, double lowPass) {
        double[] upper = {1};
        if (lowPass > 0) {
            // A band of 2 Hz would undo the low cut-offs of haemodynamic signals.
            double band = lowPass < MIN_TRANSITION_HZ ? TRANSITION_SHARE * lowPass : transition(lowPass);
            band = Math.min(band, rate / 2 - lowPass);
            upper = windowedSinc(rate, lowPass + band / 2, band);
        }
        if (highPass == 0) {
            return new FirFilter(upper, true);
        }
        double band = Math.min(transition(highPass), highPass);
        double[] lower = windowedSinc(rate, highPass - band / 2, band);
        int length = Math.max(upper.length, lower.length);
        double[] taps = centred(upper, length);
        Vectors.addScaled(taps, -1, centred(lower, length));
        return new FirFilter(taps, false);
    }

    /** Returns whether a high-pass of up to 2 Hz can be made, and is no longer than so many samples. */
    static boolean fits(double rate, double highPass, long samples) {
        return HAMMING_WIDTH * rate / highPass + 2 <= (double) Math.min(samples, MAX_TAPS);
    }

    int length() {
        return taps.length;
    }

    /** Returns how many samples on either side of a value can change it. */
    int reach() {
        return taps.length / 2 + longestBridge() + 1;
    }

    /** Returns how many samples one transform filters efficiently. */
    int blockLength() {
        return Fourier.lengthFor(Math.max(MIN_TRANSFORM, 2 * taps.length)) - (taps.length - 1);
    }

    /**
     * Filters {@code values[first..last)} in place. The signal is {@code values[from..to)}, which need go no further
     * than {@link #reach} beyond them.
     */
    void apply(double[] values, int from, int to, int first, int last) {
        double[] signal = Arrays.copyOfRange(values, from, to);
        bridgeShortGaps(signal);
        for (int start = next(signal, 0, true); start < signal.length; ) {
            int end = next(signal, start, false);
            int outFirst = Math.max(start, first - from);
            int outLast = Math.min(end, last - from);
            if (outFirst < outLast) {
                convolve(new Continued(signal, start, end - 1), outFirst, outLast, values, from);
            }
            start = next(signal, end, true);
        }
    }

    /** Finite values from {@code first} to {@code last}, both included, and their continuation on both sides. */
    private record Continued(double[] values, int first, int last) {
        /** Returns a value less {@code level}. Beyond the ends, each turn about an end adds the stretch's own rise. */
        double at(int t, double level) {
            if (t >= first && t <= last) {
                return values[t] - level;
            } else if (first == last) {
                return values[first] - level;
            }
            int span = last - first;
            int phase = Math.floorMod(t - first, 2 * span);
            double turned = phase <= span
                    ? values[first + phase] - level
                    : 2 * (values[last] - level) - (values[first + 2 * span - phase] - level);
            return turned + 2.0 * Math.floorDiv(t - first, 2 * span) * (values[last] - values[first]);
        }
    }

    /** The level is taken out first, so that a flat channel stays exactly flat. */
    private void convolve(Continued stretch, int first, int last, double[] into, int offset) {
        int half = taps.length / 2;
        int padded = last - first + 2 * half;
        double[] block = new double[Fourier.lengthFor(padded)];
        double level = stretch.values[first];
        for (int k = 0; k < padded; k++) {
            block[k] = stretch.at(first - half + k, level);
        }
        Response response = responses.computeIfAbsent(block.length, this::response);
        response.fourier.filter(block, response.spectrum);
        double restored = passesLevel ? level : 0;
        for (int t = first; t < last; t++) {
            if (Double.isFinite(into[offset + t])) {
                into[offset + t] = block[half + t - first] + restored;
            }
        }
    }

    private Response response(int size) {
        double[] aroundZero = new double[size];
        for (int k = 0; k < taps.length; k++) {
            aroundZero[Math.floorMod(k - taps.length / 2, size)] = taps[k];
        }
        Fourier fourier = Fourier.atLeast(size);
        return new Response(fourier, fourier.spectrum(aroundZero));
    }

    private void bridgeShortGaps(double[] signal) {
        int gap = next(signal, next(signal, 0, true), false);
        while (gap < signal.length) {
            int end = next(signal, gap, true);
            if (end < signal.length && end - gap <= longestBridge()) {
                double slope = (signal[end] - signal[gap - 1]) / (end - gap + 1);
                for (int t = gap; t < end; t++) {
                    signal[t] = signal[gap - 1] + slope * (t - gap + 1);
                }
            }
            gap = next(signal, end, false);
        }
    }

    private int longestBridge() {
        return taps.length / TAPS_PER_BRIDGED_SAMPLE;
    }

    /** Returns the first position from {@code from} on whose value is finite, or is not; else the length. */
    private static int next(double[] signal, int from, boolean finite) {
        int t = from;
        while (t < signal.length && Double.isFinite(signal[t]) != finite) {
            t++;
        }
        return t;
    }

    private static double transition(double cutOff) {
        return Math.max(TRANSITION_SHARE * cutOff, MIN_TRANSITION_HZ);
    }

    /** Returns a low-pass whose gain is 1 at 0 Hz and a half at {@code middle}. */
    private static double[] windowedSinc(double rate, double middle, double band) {
        double wanted = Math.rint(HAMMING_WIDTH * rate / band);
        if (wanted > MAX_TAPS) {
            throw new InvalidInputException("A filter whose edge is " + (float) band + " Hz wide would be "
                    + (long) wanted
                    + " samples long. Move option 'high-pass' and option 'low-pass' further from 0 Hz and from half"
                    + " the sampling rate, or take out slow drift with option 'detrend'.");
        }
        double[] taps = new double[(int) wanted | 1];
        int half = taps.length / 2;
        Sinc sinc = new Sinc(true);
        Arrays.setAll(
                taps,
                k -> sinc.value(2 * middle / rate * (k - half)) * (0.54 - 0.46 * StrictMath.cos(Math.PI * k / half)));
        return Vectors.scaled(taps, 1 / Vectors.sum(taps));
    }

    private static double[] centred(double[] taps, int length) {
        double[] padded = new double[length];
        System.arraycopy(taps, 0, padded, (length - taps.length) / 2, taps.length);
        return padded;
    }
}
