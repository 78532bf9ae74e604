package org.shica.formats.internal.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.formats.internal.signal.Timing.Epoch;

/** Tells a table's rate, start, lost rows and epochs from its column of times. */
public final class RowTimes {
    /** A table that would be this many times longer with its lost rows has no steady clock. */
    private static final int MAX_GROWTH = 10;

    private RowTimes() {}

    /**
     * Returns the timing of rows. Where time goes back, an epoch starts. Times that keep no steady rate give a warning,
     * and the rows as they lie.
     *
     * @param seconds the time of each row; NaN where its cell is empty
     * @param conditions the condition of a row, or an empty text
     */
    public static Timing of(Object file, double[] seconds, IntFunction<String> conditions, ReadWarnings remarks) {
        int[] rows = IntStream.range(0, seconds.length)
                .filter(row -> Double.isFinite(seconds[row]))
                .toArray();
        double[] rises = IntStream.range(1, rows.length)
                .mapToDouble(i -> (seconds[rows[i]] - seconds[rows[i - 1]]) / (rows[i] - rows[i - 1]))
                .filter(rise -> rise >= 0)
                .sorted()
                .toArray();
        if (rises.length == 0) {
            return Timing.continuous(seconds.length, Double.NaN);
        }
        double usual = rises[(rises.length - 1) / 2];
        double step = Arrays.stream(rises)
                .filter(rise -> rise <= 1.5 * usual)
                .average()
                .orElseThrow();
        double covered = Arrays.stream(rises).sum() / step;
        if (!(rises[0] > 0.5 * step && covered < (double) MAX_GROWTH * seconds.length)) {
            remarks.warn(file, "its times keep no steady rate, so its rows were taken as they lie.");
            return Timing.continuous(seconds.length, Double.NaN);
        }
        return placed(seconds, rows, step, conditions);
    }

    /** {@code rows} are those that have a time. */
    private static Timing placed(double[] seconds, int[] rows, double step, IntFunction<String> conditions) {
        List<Segment> segments = new ArrayList<>();
        List<Span> lost = new ArrayList<>();
        long lostSoFar = 0;
        long border = 0;
        double elapsed = 0;
        long steps = 0;
        int first = rows[0];
        double start = seconds[first] - first * step;
        for (int i = 1; i < rows.length; i++) {
            double rise = seconds[rows[i]] - seconds[rows[i - 1]];
            long position = rows[i] + lostSoFar;
            if (rise < 0) {
                segments.add(new Segment(0, position - border, start, conditions.apply(first)));
                border = position;
                first = rows[i];
                start = seconds[first];
            } else {
                long skipped = Math.max(0, Math.round(rise / step) - (rows[i] - rows[i - 1]));
                if (skipped > 0) {
                    lost.add(new Span(position, position + skipped));
                }
                lostSoFar += skipped;
                elapsed += rise;
                steps += skipped + rows[i] - rows[i - 1];
            }
        }
        segments.add(new Segment(0, seconds.length + lostSoFar - border, start, conditions.apply(first)));
        Timeline timeline = new Timeline((float) (steps / elapsed), segments, List.of(), lost);
        if (segments.size() == 1) {
            return new Timing(Timing.Kind.TIMESTAMPED, timeline, List.of());
        }
        List<Epoch> epochs = IntStream.range(0, segments.size())
                .mapToObj(e -> new Epoch(segments.get(e).condition(), 0, e))
                .toList();
        return new Timing(Timing.Kind.EPOCHS, timeline, epochs);
    }
}
