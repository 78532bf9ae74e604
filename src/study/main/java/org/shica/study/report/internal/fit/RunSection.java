package org.shica.study.report.internal.fit;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Words;

/** How the fit ran: convergence, restarts, plan, timings, settings and versions. */
record RunSection(Page page, FitFacts fit) {
    void add(Map<String, Double> seconds, Map<String, String> settings) {
        Html solver = Html.of("div", convergence());
        Optional<double[][]> restarts = fit.table(Evidence.RESTART_LOSSES);
        if (restarts.isPresent() && restarts.get()[0].length > 1) {
            solver.add(restarts(restarts.get()[0]));
        }
        if (!fit.diagnostics().plan().isEmpty()) {
            solver.add(Html.card("Plan", Html.facts(fit.diagnostics().plan())));
        }
        Html times = seconds.isEmpty() ? Html.of("div") : Html.card("Timings", Html.facts(timings(seconds)));
        Html versions = Html.card(
                "Versions and back end",
                Html.facts(new TreeMap<>(fit.diagnostics().backend())));
        page.section(
                "Convergence, timings and settings",
                Html.div(
                        "columns",
                        solver,
                        Html.card("Settings", Html.facts(settings)),
                        Html.of("div", times, versions)));
    }

    private Html convergence() {
        Diagnostics diagnostics = fit.diagnostics();
        double loss = diagnostics.negativeLogLikelihood();
        String summary = (diagnostics.converged() ? "Converged" : "Stopped without converging") + " after "
                + Words.count(diagnostics.iterations(), "iteration")
                + (Double.isNaN(loss)
                        ? "."
                        : ", at a negative log-likelihood of " + Words.fixed(loss, 6) + " a sample.");
        Optional<double[][]> history = fit.table(Evidence.LOSS_HISTORY);
        if (history.isEmpty() || history.get()[0].length < 3) {
            return Html.card("Convergence", Html.note(summary));
        }
        double[] losses = history.get()[0];
        return page.card(
                "Convergence",
                summary,
                Plot.overIndices(losses.length)
                        .axes("iteration", "loss above the lowest")
                        .logY()
                        .height(300)
                        .add("excess loss", Stroke.LINE, 0, aboveLowest(losses)));
    }

    private Html restarts(double[] losses) {
        return page.card(
                "Restarts",
                "Where each start ended. Start 0 is the default one, and the lowest was kept.",
                Plot.overIndices(losses.length)
                        .axes("start", "loss above the lowest")
                        .add("excess loss", Stroke.POINTS, 0, aboveLowest(losses)));
    }

    private static double[] aboveLowest(double[] losses) {
        double lowest = Double.POSITIVE_INFINITY;
        for (double loss : losses) {
            lowest = loss < lowest ? loss : lowest;
        }
        double[] excess = new double[losses.length];
        for (int k = 0; k < excess.length; k++) {
            excess[k] = losses[k] - lowest;
        }
        return excess;
    }

    private static Map<String, String> timings(Map<String, Double> seconds) {
        Map<String, String> timings = new LinkedHashMap<>();
        for (Map.Entry<String, Double> stage : seconds.entrySet()) {
            timings.put(stage.getKey(), Words.fixed(stage.getValue(), 3) + " s");
        }
        return timings;
    }
}
