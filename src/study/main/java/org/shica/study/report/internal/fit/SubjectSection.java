package org.shica.study.report.internal.fit;

import java.util.List;
import java.util.Optional;
import org.shica.Evidence;
import org.shica.ViewQuality;
import org.shica.study.report.internal.page.HeatMap;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;

/** Each subject's noise, how much it shares, and how much of it was missing. */
record SubjectSection(Page page, FitFacts fit) {
    /** Up to this many views, the charts are narrow enough to stand side by side. */
    private static final int FEW_VIEWS = 8;

    void add(int components) {
        Html cards = Html.div(
                fit.views() <= FEW_VIEWS ? "columns wide" : "rows",
                fit.summary().cards(components).split(this::noise),
                sharing());
        Optional<double[][]> missing = fit.table(Evidence.MISSING_SHARE);
        if (missing.isPresent()) {
            Plot plot = overViews("fraction of samples missing").add("missing", Stroke.BARS, 0, missing.get()[0]);
            String meaning = "A subject is left out of the estimate where it has a gap."
                    + (fit.delays().isPresent() ? " Taking out a delay leaves a gap at one end." : "");
            cards.add(page.card("Missing samples", meaning, plot));
        }
        page.section("Subjects", cards);
    }

    private Html noise(List<Integer> components) {
        String meaning = fit.modelsNoise()
                ? "Each component has a variance of 1, so above 1 a subject's copy of it is mostly noise."
                : fit.method().title() + " has no model of the noise: this is the residual about the subjects' mean.";
        return page.card(
                "Noise of every subject and component",
                meaning + " A pale column is a subject that shares little, and a pale row a weak component.",
                HeatMap.ofComponents("noise variance", fit.viewNames(), components, fit.noiseVariance())
                        .logarithmic());
    }

    private Html sharing() {
        List<ViewQuality> views = fit.diagnostics().viewQuality();
        double[] usual = new double[fit.views()];
        double[] flagged = new double[fit.views()];
        for (int i = 0; i < usual.length; i++) {
            usual[i] =
                    i < views.size() && !views.get(i).suspect() ? views.get(i).shared() : Double.NaN;
            flagged[i] =
                    i < views.size() && views.get(i).suspect() ? views.get(i).shared() : Double.NaN;
        }
        Plot plot = overViews("fraction shared").add("shared", Stroke.BARS, 0, usual);
        String meaning = "The part of a subject's components that the other subjects predict, averaged over the"
                + " components that are shared, if any are.";
        if (views.stream().anyMatch(ViewQuality::suspect)) {
            plot.add("shared", Stroke.BARS, 1, flagged);
            meaning += " A subject is orange if, beyond what chance gives, it shares under a quarter as much as the"
                    + " median subject.";
        }
        return page.card("What each subject shares", meaning, plot);
    }

    private Plot overViews(String label) {
        return Plot.over(fit.viewNames()).axes("", label);
    }
}
