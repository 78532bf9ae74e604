package org.shica.internal.data.clean;

import java.util.BitSet;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * A few neighbouring channels of a view, which are read in place of all to find what befalls every channel at once.
 *
 * @param top the first of them
 */
record Probe(ViewInfo info, ViewReader reader, int top, int channels) {
    /** It has as many channels as make about this many values, within limits. */
    private static final int VALUES = 1 << 17;

    private static final int MIN_CHANNELS = 2;
    private static final int MAX_CHANNELS = 24;

    /** Their covariance needs this many samples for each. */
    private static final int SAMPLES_PER_CHANNEL = 8;

    /** So many channels are searched at a time. */
    private static final int SEARCHED = 64;

    /** Takes the channels of which most vary, since much of an image is background. */
    static Probe of(ViewInfo info, ViewReader reader) {
        long n = info.samples();
        int count = (int) Math.min(
                info.channels(),
                Math.max(MIN_CHANNELS, Math.min(MAX_CHANNELS, Math.min(VALUES / n, n / SAMPLES_PER_CHANNEL))));
        // The search ends at the first channels that all vary, since a frame of a wide file takes a read for each
        // channel.
        BitSet varying = new BitSet();
        int best = 0;
        for (int c = 0, live = 0, most = 0; count < info.channels() && c < info.channels() && most < count; c++) {
            if (c % SEARCHED == 0) {
                markVarying(reader, c, Math.min(SEARCHED, info.channels() - c), n, varying);
            }
            live += (varying.get(c) ? 1 : 0) - (c >= count && varying.get(c - count) ? 1 : 0);
            best = live > most ? Math.max(0, c + 1 - count) : best;
            most = Math.max(most, live);
        }
        return new Probe(info, reader, best, count);
    }

    private static void markVarying(ViewReader reader, int top, int count, long samples, BitSet varying) {
        double[] values = new double[2 * count];
        reader.read(top, count, samples / 3, 1, values, 0, 1);
        reader.read(top, count, samples - 1 - samples / 3, 1, values, count, 1);
        for (int c = 0; c < count; c++) {
            varying.set(top + c, Math.abs(values[c] - values[count + c]) > 0);
        }
    }

    /** Returns the probe of only its first channels. */
    Probe narrowed() {
        return new Probe(info, reader, top, Math.min(MIN_CHANNELS, channels));
    }

    /** Returns every channel at one sample. */
    static double[] frame(ViewInfo info, ViewReader reader, long sample) {
        double[] values = new double[info.channels()];
        reader.read(0, values.length, sample, 1, values, 0, 1);
        return values;
    }

    /** Returns the channels over some samples. */
    Matrix read(Span span) {
        Matrix values = new Matrix(channels, (int) span.samples());
        reader.read(top, channels, span.from(), values.columns(), values.data(), 0, values.columns());
        return values;
    }
}
