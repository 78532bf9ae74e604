package org.shica.perf.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Run;
import org.shica.perf.suite.DefaultCost;
import org.shica.perf.suite.Goal;
import org.shica.perf.suite.OutOfCore;
import org.shica.perf.suite.Suite;
import org.shica.perf.suite.Sweep;

/** The report's Markdown page. */
final class Page {
    private static final String TEMPLATE = """
        # Measured performance

        `jmh/run` writes this page from the files in [data/](data). [The manual](../docs/contributing.md) says how to
        run it, and [where the time goes](../docs/scaling.md#speed). A shape is (views m, components p, samples n).

        ## Goals

        %s
        ## Cost against size

        Each axis runs through (5, 4, 10⁴), on one thread. The default is given k = 16 channels, except on their own axis.
        Dashed lines are the floors: bare calls of OpenBLAS.

        %s
        ## Method

        A time is the median of JMH's iterations, after warming up, in a JVM with the launcher's flags. Both sides of a
        ratio are measured in one run of a suite, one after the other, on the same number of threads. The quick profile
        gives each goal's benchmark one fork and seven iterations, and draws the curves in one warm JVM from one to three
        iterations a point. The full profile uses two or three forks and longer iterations.

        The rows on `fit` time the whole command, from a cold JVM to the written report, on simulated npy files.
        Out of core, a figure is the median of three runs (one if quick). For whole brains it is one run, on 16 brains
        (two if quick) that each hold 20 strong sources.

        Against the authors' package, both sides go from the same centred arrays to a model and the shared sources, with
        default settings, and one formula gives both losses. A Python fit is repeated until it has run for 4 s, at most
        five times. With `--keep-peer` its times may come from an earlier run. Both sides get forrest-fmri as each
        subject's 20 leading principal components.

        Against NumPy and scikit-learn, both sides go from the same float32 files, in the file cache, to each view's
        axes. The Python side is [time_numpy.py](../jmh/time_numpy.py), repeated for 3 s. It scores both results.

        ## Hardware

        %s\
        """;

    private Page() {}

    static String of(Map<Suite, Run> runs) {
        return TEMPLATE.formatted(goals(runs), plots(runs), hardware(runs));
    }

    private static String goals(Map<Suite, Run> runs) {
        List<Goal> goals = runs.entrySet().stream()
                .flatMap(entry -> entry.getKey().goals(entry.getValue()).stream())
                .toList();
        StringBuilder text = new StringBuilder();
        text.append(count(goals, Goal.Outcome.MET)).append(" met, ");
        text.append(count(goals, Goal.Outcome.MISSED)).append(" missed.");
        List<String> absent = Suite.all().stream()
                .filter(suite -> !runs.containsKey(suite))
                .map(Suite::name)
                .toList();
        if (!absent.isEmpty()) {
            text.append(" **Not measured:** ").append(String.join(", ", absent)).append('.');
        }
        text.append("\n\n| what | goal | measured | | from |\n|---|---|---|---|---|\n");
        goals.forEach(goal -> text.append(row(goal.what(), goal.goal(), goal.measured(), word(goal), goal.basis())));
        return text.toString();
    }

    private static String plots(Map<Suite, Run> runs) {
        String outOfCore = "\n## Out of core\n\n![Time and memory in and out of core](" + CostPlot.OUT_OF_CORE + ")\n";
        String first = "![Cost of the default fit and of transform](" + CostPlot.DEFAULT + ")\n\n";
        return runs.keySet().stream()
                .filter(Sweep.class::isInstance)
                .map(suite -> "![Cost against the number of " + suite.name() + "](" + CostPlot.fileName((Sweep) suite)
                        + ")\n")
                .collect(Collectors.joining(
                        "\n",
                        runs.containsKey(new DefaultCost()) ? first : "",
                        runs.containsKey(new OutOfCore()) ? outOfCore : ""));
    }

    private static String hardware(Map<Suite, Run> runs) {
        Map<Machine, List<Run>> byMachine = runs.values().stream()
                .collect(Collectors.groupingBy(Run::machine, LinkedHashMap::new, Collectors.toList()));
        StringBuilder text = new StringBuilder();
        byMachine.forEach((machine, own) -> {
            text.append(machine).append(".\n\n");
            text.append("| suite | profile | threads | date | took |\n|---|---|---|---|---|\n");
            own.forEach(run ->
                    text.append(row(run.suite(), run.profile(), threads(run), run.date(), run.seconds() + " s")));
            text.append('\n');
        });
        return text.toString().stripTrailing() + "\n";
    }

    private static String threads(Run run) {
        return run.measurements().stream()
                .map(measurement -> Integer.toString(measurement.threads()))
                .distinct()
                .collect(Collectors.joining(", "));
    }

    private static long count(List<Goal> goals, Goal.Outcome outcome) {
        return goals.stream().filter(goal -> goal.outcome() == outcome).count();
    }

    private static String word(Goal goal) {
        return switch (goal.outcome()) {
            case MET -> "met";
            case MISSED -> "**missed**";
            case NO_GOAL -> "";
        };
    }

    private static String row(String... cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }
}
