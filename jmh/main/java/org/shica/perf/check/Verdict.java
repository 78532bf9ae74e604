package org.shica.perf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Numbers;

/** The outcome of the check. Counts fail at once; a time fails only if a second run agrees. */
public final class Verdict {
    private static final String LINE = "%-48s %9s %9s %7s  %s%n";

    private final Machine machine;
    private final Snapshot baseline;
    private final List<Row> rows = new ArrayList<>();

    private Verdict(Machine machine, Snapshot baseline) {
        this.machine = machine;
        this.baseline = baseline;
    }

    public static Verdict of(Build build, Baseline baseline) throws IOException, InterruptedException {
        Verdict verdict = new Verdict(build.machine(), baseline.take());
        verdict.rows.addAll(verdict.compare(build.counts(), verdict.baseline));
        if (!verdict.failed() && verdict.machine.compilesLike(verdict.baseline.machine())) {
            verdict.rows.addAll(verdict.compareTimes(build, baseline));
        }
        verdict.addUnmeasured();
        return verdict;
    }

    public boolean failed() {
        return rows.stream().anyMatch(Row::regressed);
    }

    /** Returns the table, and below it the verdict in words. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(String.format(LINE, "figure", "baseline", "now", "change", ""));
        for (Row row : rows) {
            text.append(String.format(
                    LINE, row.name(), cell(row, row.baseline()), cell(row, row.now()), change(row), row.status().text));
        }
        if (!machine.runsLike(baseline.machine())) {
            text.append(
                            "\nNOTE: times were compared roughly or not at all, since the machines differ or are unknown.\n")
                    .append("  baseline: " + baseline.machine() + "\n")
                    .append("  here:     " + machine + "\n")
                    .append("Store a baseline here with --save, or compare with a revision with --against.\n");
        }
        long compared = rows.stream().filter(row -> row.status().compared()).count();
        long regressed = rows.stream().filter(Row::regressed).count();
        return text + "\n" + (failed() ? "FAILED: " : "Passed: ") + regressed + " of " + compared
                + " compared figures regressed; " + (rows.size() - compared) + " were not compared.";
    }

    List<Row> rows() {
        return rows;
    }

    private List<Row> compare(List<Figure> figures, Snapshot against) {
        return figures.stream()
                .map(figure -> Row.compare(figure, machine, against))
                .toList();
    }

    private List<Row> compareTimes(Build build, Baseline again) throws IOException, InterruptedException {
        List<Row> times = new ArrayList<>(compare(build.times(false), baseline));
        if (times.stream().anyMatch(Row::regressed)) {
            List<Row> second = compare(build.times(true), again.take());
            for (int k = 0; k < times.size(); k++) {
                times.set(k, times.get(k).confirmedBy(second.get(k)));
            }
        }
        return times;
    }

    private void addUnmeasured() {
        for (Figure figure : baseline.figures()) {
            if (rows.stream().noneMatch(row -> row.name().equals(figure.name()))) {
                rows.add(Row.unmeasured(figure, machine, baseline));
            }
        }
    }

    private static String cell(Row row, OptionalDouble value) {
        if (value.isEmpty()) {
            return "-";
        }
        if (row.kind() == Figure.Kind.SLOW_PATH) {
            return value.getAsDouble() == 0 ? "on" : "off";
        }
        return Numbers.plain(value.getAsDouble());
    }

    private static String change(Row row) {
        double ratio = row.now().orElse(Double.NaN) / row.baseline().orElse(Double.NaN);
        return Double.isFinite(ratio) ? String.format(Locale.ROOT, "%+d%%", Math.round(100 * (ratio - 1))) : "";
    }
}
