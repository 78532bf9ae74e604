package org.shica.internal.data.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Spans;

/** Finds where a view holds no recording: every channel is held at a value, is 0, or lies at the amplifier's limits. */
final class FlatStretches {
    /** A frame that is repeated fewer times does no harm, and may come from resampling. */
    private static final int MIN_HELD = 4;

    /** The two limits, and a value that pads. */
    private static final int MAX_LEVELS = 3;

    /** Where more of the values repeat, as counts do, silence is a part of the signal. */
    private static final double MAX_REPEATS = 0.25;

    /** How many stretches chance may give in a view. */
    private static final double MAX_BY_CHANCE = 1e-3;

    private final Probe probe;
    private final List<Span> suspects = new ArrayList<>();
    private long cells;
    private long idleCells;

    FlatStretches(Probe probe) {
        this.probe = probe;
    }

    /**
     * Returns whether some of the probe's channels show at a glance that a span has no flat stretch. In one, a value equals
     * that of another channel, or comes back within as many samples as there are levels.
     */
    boolean passes(Matrix values) {
        int n = values.columns();
        double[] x = values.data();
        if (values.rows() < 2 || n <= MAX_LEVELS) {
            return false;
        }
        for (int t = 0; t < n; t++) {
            // A NaN shows nothing, so it does not pass either.
            if (!(Math.abs(x[t] - x[n + t]) > 0) || x[t] == x[t + 1] || x[t] == x[t + 2] || x[t] == x[t + MAX_LEVELS]) {
                return false;
            }
        }
        cells += (long) n * probe.channels();
        return true;
    }

    /** Looks at the probe's values on a span, for the samples of a part of it. Returns those that may be flat. */
    List<Span> add(Matrix values, Span read, Span part) {
        int n = values.columns();
        double[] x = values.data();
        int[] idle = new int[n];
        int live = 0;
        for (int c = 0, row = 0; c < values.rows(); c++, row += n) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int k = row; k < row + n; k++) {
                low = x[k] < low ? x[k] : low;
                high = x[k] > high ? x[k] : high;
            }
            if (low < high) {
                live++;
                markIdle(x, row, low, high, (c + 1) % values.rows() * n, idle);
            }
        }
        BitSet found = new BitSet();
        for (int t = (int) (part.from() - read.from()); t < part.to() - read.from(); t++) {
            if (idle[t] == live) {
                found.set(t);
            } else {
                cells += live;
                idleCells += idle[t];
            }
        }
        suspects.addAll(Spans.of(found, read.from()));
        return Spans.of(found, 0);
    }

    private static void markIdle(double[] x, int row, double low, double high, int otherRow, int[] idle) {
        for (int t = 0; t < idle.length; t++) {
            double value = x[row + t];
            if (value == 0
                    || value == low
                    || value == high
                    || (t > 0 && value == x[row + t - 1])
                    || (t + 1 < idle.length && value == x[row + t + 1])
                    || (otherRow != row && value == x[otherRow + t])) {
                idle[t]++;
            }
        }
    }

    /** Returns the stretches in which the other channels bear the probe out. A view that is flat throughout has none. */
    List<Span> confirmed() {
        ViewInfo info = probe.info();
        double repeats = (double) idleCells / Math.max(1, cells);
        if (suspects.isEmpty() || cells == 0 || repeats > MAX_REPEATS) {
            return List.of();
        }
        return Spans.joined(suspects).stream()
                .filter(span ->
                        info.samples() * Math.pow(repeats, (double) info.channels() * span.samples()) < MAX_BY_CHANCE)
                .filter(this::isFlat)
                .toList();
    }

    /** A short stretch must have one value in all channels, and a longer one a few in each. */
    private boolean isFlat(Span span) {
        int channels = probe.info().channels();
        boolean brief = span.samples() < MIN_HELD;
        int allowed = (int) Math.max(1, Math.min(MAX_LEVELS, span.samples() / MIN_HELD));
        double[] levels = new double[channels * allowed];
        int[] counts = new int[channels];
        int width = (int) Math.min(span.samples(), Math.max(1, (1 << 20) / channels));
        double[] block = new double[channels * width];
        for (long first = span.from(); first < span.to(); first += width) {
            int count = (int) Math.min(width, span.to() - first);
            probe.reader().read(0, channels, first, count, block, 0, count);
            for (int k = 0; k < channels * count; k++) {
                int c = brief ? 0 : k / count;
                int level = 0;
                while (level < counts[c] && levels[c * allowed + level] != block[k]) {
                    level++;
                }
                if (level == counts[c] && !Double.isNaN(block[k])) {
                    if (level == allowed) {
                        return false;
                    }
                    levels[c * allowed + counts[c]++] = block[k];
                }
            }
        }
        return Arrays.stream(counts).sum() > 0 && (!brief || channels > 1);
    }
}
