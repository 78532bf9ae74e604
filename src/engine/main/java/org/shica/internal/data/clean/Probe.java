package org.shica.internal.data.clean;

import java.util.function.IntUnaryOperator;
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

    /** Takes the channels of which most vary, since much of an image is background. */
    static Probe of(ViewInfo info, ViewReader reader) {
        long n = info.samples();
        int count = (int) Math.min(
                info.channels(),
                Math.max(MIN_CHANNELS, Math.min(MAX_CHANNELS, Math.min(VALUES / n, n / SAMPLES_PER_CHANNEL))));
        int best = 0;
        if (count < info.channels()) {
            double[] early = frame(info, reader, n / 3);
            double[] late = frame(info, reader, n - 1 - n / 3);
            IntUnaryOperator varies = c -> c >= 0 && Math.abs(early[c] - late[c]) > 0 ? 1 : 0;
            for (int c = 0, live = 0, most = 0; c < early.length && most < count; c++) {
                live += varies.applyAsInt(c) - varies.applyAsInt(c - count);
                best = live > most ? Math.max(0, c + 1 - count) : best;
                most = Math.max(most, live);
            }
        }
        return new Probe(info, reader, best, count);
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
