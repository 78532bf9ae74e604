package org.shica.study.report.internal.fit;

import java.util.Arrays;
import java.util.List;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.sources.Recovery;
import org.shica.study.report.internal.sources.SourceSummaries.Summary;

/** The true sources of a simulation against those that were recovered. */
record RecoverySection(Recovery recovery, double amariDistance, List<Summary> summaries) {
    private static final int SAMPLES_SHOWN = 120;

    /** Below this, under 1% or so of a component's power comes from each other source. */
    private static final double SEPARATED = 0.05;

    void judge(FitVerdict verdict) {
        double least = 1;
        for (int a = 0; a < summaries.size(); a++) {
            least = Math.min(least, match(a));
        }
        boolean separated = amariDistance < SEPARATED;
        verdict.lead(
                separated ? Grade.GOOD : Grade.BAD,
                separated ? "The true sources came back." : "The true sources are still mixed.",
                "The Amari distance is " + Words.brief(amariDistance) + " (0 is perfect), and each component"
                        + " correlates with a true source by " + Words.fixed(least, 3) + " or more.");
    }

    void add(Page page, FitFacts fit, SourcePlots plots) {
        Html cards = fit.summary().cards(summaries.size()).each("columns wide", a -> card(page, plots, a));
        page.section(
                "True and recovered sources",
                Html.note("This study was simulated, so its sources are known. Order, sign and scale cannot be"
                        + " recovered, and are matched here. The subjects' noise keeps a correlation below 1 even when"
                        + " the separation is perfect."),
                cards);
    }

    private Html card(Page page, SourcePlots plots, int a) {
        double[] mean = summaries.get(a).excerpt().mean();
        int shown = Math.min(mean.length, SAMPLES_SHOWN);
        Plot plot = plots.overTime(shown)
                .legend()
                .add("true", Stroke.LINE, 1, recovery.closestSource(a, shown))
                .add("recovered", Stroke.LINE, 0, Arrays.copyOf(mean, shown));
        String match = "Correlation with true source " + recovery.closest(a) + ": " + Words.fixed(match(a), 3);
        return page.card("Component " + a, match, plot);
    }

    private double match(int component) {
        return Math.abs(recovery.correlation(component, recovery.closest(component)));
    }
}
