package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.RowTimes;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.Timing;

/** Takes a table's timing from the columns that are no channels: its times, its epochs' numbers and its counters. */
final class TableClock {
    private final Path file;
    private final Signal table;
    private final List<String> conditions;
    private final ReadWarnings remarks;
    private double[] seconds = {};
    private double[] trials = {};
    private List<Span> lost = List.of();
    private String skipping = "";

    TableClock(Path file, Signal table, List<String> conditions, ReadWarnings remarks) {
        this.file = file;
        this.table = table;
        this.conditions = conditions;
        this.remarks = remarks;
    }

    void offer(int column, Series series) {
        double perSecond = series.isBareTime() ? 1 : series.ticksPerSecond();
        if (series.name().matches("(?i)epoch|trial")) {
            trials = values(column);
        } else if (perSecond > 0 && seconds.length == 0) {
            seconds = Arrays.stream(unrounded(values(column), series.step()))
                    .map(time -> time / perSecond)
                    .toArray();
            if (series.isBareTime()) {
                remarks.note(file, "took its times as seconds. If they are milliseconds, head them \"time (ms)\".");
            }
        } else if (series.skips() && series.numbersSamples()) {
            lost = RowTimes.of(file, values(column), row -> "", remarks)
                    .timeline()
                    .missing();
        } else if (series.skips()) {
            skipping = series.name().isEmpty() ? "index" : "column " + Failures.quote(series.name());
        }
    }

    Timing timing() {
        if (seconds.length == 0) {
            if (lost.isEmpty() && !skipping.isEmpty()) {
                remarks.warn(
                        file,
                        "its " + skipping + " skips numbers, so rows may be lost and later ones out of line. Put them"
                                + " back as NaN, or add a column \"time\" in seconds.");
            }
            return Timing.continuous(table.samples(), Double.NaN).withPauses(lost);
        }
        Timing timing = RowTimes.of(file, seconds, row -> conditions.isEmpty() ? "" : conditions.get(row), remarks);
        int[] numbers = IntStream.range(0, trials.length)
                .filter(row -> row == 0 || seconds[row] < seconds[row - 1])
                .map(row -> (int) trials[row])
                .toArray();
        return timing.withTrials(numbers);
    }

    /** Times that were written with too few digits rise unevenly, though no row is lost. */
    private static double[] unrounded(double[] times, double lastPlace) {
        double step = (times[times.length - 1] - times[0]) / (times.length - 1);
        double[] line = new double[times.length];
        Arrays.setAll(line, row -> times[0] + row * step);
        boolean rounded = Math.abs(step / lastPlace - 1) > 0.03
                && IntStream.range(0, line.length).allMatch(row -> Math.abs(times[row] - line[row]) <= lastPlace);
        return rounded ? line : times;
    }

    private double[] values(int column) {
        double[] values = new double[Math.toIntExact(table.samples())];
        try (ViewReader reader = table.open()) {
            reader.read(column, 1, 0, values.length, values, 0, values.length);
        }
        return values;
    }
}
