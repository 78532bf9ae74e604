package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.ComponentQuality;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.study.report.internal.maps.GroupMaps;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.sources.SourceSummaries.Summary;

/** One card for each component: its map, time course, spectrum and histogram, or in an evoked study its responses. */
record ComponentSection(
        Page page, FitFacts fit, SourcePlots plots, Optional<EvokedPlots> evoked, MapGallery gallery, GroupMaps group) {
    void add(List<Summary> summaries) {
        Html chooser = gallery.attachTo(page);
        int subjects = gallery.sets() - (group.members() > 1 ? 1 : 0);
        if (subjects < fit.views()) {
            chooser.add(" This page has room for " + subjects + " single subjects; --maps writes them all.");
        }
        Html cards = fit.summary().cards(summaries.size()).each("rows", a -> card(a, summaries.get(a)));
        page.section("Components", Html.note(explanation(summaries.size())), Html.of("div", chooser, cards));
    }

    private String explanation(int shown) {
        return (shown < fit.components() ? "The first " + shown + " of " + fit.components() + " are shown. " : "")
                + "Components count from 0, as the rows of sources.npy do. Their sign and scale are conventions."
                + " Each map has its own scale, with red above zero and blue below."
                + evoked.map(responses -> responses.explanation(fit.delays().isPresent()))
                        .orElse("")
                + " The band of a time course spans two standard"
                + " deviations to each side. Reliability allows only for the subjects' noise. The band also allows for gaps"
                + " and, in the default method, for blending with other components, and so does the reliability in"
                + " brackets. Over each histogram lies a Gaussian (dashed)"
                + (fit.table(Evidence.DENSITY_WEIGHTS).isPresent() ? " and the learned density (orange)." : ".")
                + plots.explanation()
                + " Drag over a plot to zoom in; double-click to zoom out."
                + (plots.isLong() ? " Drag over the strip under a time course to go there." : "");
    }

    private List<String> measures(int component, Summary summary) {
        List<String> measures = new ArrayList<>();
        Optional<double[][]> explained = fit.table(Evidence.EXPLAINED_VARIANCE);
        if (explained.isPresent()) {
            double mean = 0;
            for (double[] view : explained.get()) {
                mean += view[component] / fit.views();
            }
            measures.add("explains " + Words.percent(mean) + " of the variance");
        }
        fit.summary().quality(component).ifPresent(quality -> measures.addAll(agreement(quality, summary)));
        Optional<double[][]> stability = fit.table(Evidence.STABILITY);
        if (stability.isPresent()) {
            measures.add("stability " + Words.fixed(stability.get()[0][component], 2));
        }
        if (!Double.isNaN(group.similarity(component))) {
            measures.add("similarity of subjects' maps " + Words.fixed(group.similarity(component), 2));
        }
        measures.add("excess kurtosis " + Words.fixed(summary.histogram().excessKurtosis(), 1));
        return measures;
    }

    /** Reliability takes for granted that a component is shared: one subject's own signal has a reliability of 1. */
    private static List<String> agreement(ComponentQuality quality, Summary summary) {
        List<String> measures = new ArrayList<>();
        if (quality.testedOn() != ComponentQuality.TestedOn.NOTHING && !Double.isNaN(quality.pValue())) {
            measures.add(Words.pValue(quality.pValue()) + " in the " + Doubts.test(quality.testedOn()));
        }
        if (!Double.isNaN(quality.heldOutCorrelation())) {
            measures.add("held-out correlation " + Words.fixed(quality.heldOutCorrelation(), 2));
        }
        if (quality.verdict() != ComponentQuality.Verdict.CHANCE
                && !quality.doubts().contains(Finding.Code.ONE_VIEW)) {
            measures.add(reliability(quality.reliability(), summary.excerpt().certainty()));
        }
        return measures;
    }

    /** A band that is wider than the noise explains would otherwise seem to belie the reliability. */
    private static String reliability(double againstNoise, double againstAll) {
        boolean lower = Math.round(100 * againstAll) < Math.round(100 * againstNoise);
        return "reliability " + Words.fixed(againstNoise, 2)
                + (lower ? " (" + Words.fixed(againstAll, 2) + " with blending and gaps)" : "");
    }

    private Html card(int component, Summary summary) {
        Html card = Html.of("article", ComponentHeader.of(fit.summary(), component, measures(component, summary)))
                .styled("card component");
        if (group.isMostlyIndividual(component) && !fit.summary().isSpare(component)) {
            card.add(Html.note("The subjects' maps are unlike each other, so the group's map means little."
                    + " Choose a subject under “Maps of”."));
        }
        Html panels = Html.div(
                "panels " + gallery.style() + (evoked.isPresent() ? " evoked" : ""),
                page.captioned("Spatial map", MapGallery.chart(component)));
        if (evoked.isEmpty()) {
            return card.add(withSource(panels, component, summary));
        }
        panels.add(page.captioned(
                "Evoked response" + evoked.get().spread(), evoked.get().responses(component)));
        if (evoked.get().hasDifferences()) {
            panels.add(page.captioned(
                    "Difference" + evoked.get().spread(), evoked.get().differences(component)));
        }
        Html source = withSource(Html.div("panels unmapped"), component, summary);
        return card.add(panels, Html.folded("Shared time course, spectrum and histogram", source));
    }

    private Html withSource(Html panels, int component, Summary summary) {
        Html time = Html.of("div", page.captioned(plots.captionOf(summary.excerpt()), plots.timeCourse(summary)));
        if (plots.isLong()) {
            time.add(page.captioned("Range over the whole recording", plots.overview(summary.envelope())));
        }
        return panels.add(
                time,
                page.captioned("Spectrum", plots.spectrum(summary.spectrum())),
                page.captioned("Histogram", plots.histogram(summary.histogram(), component)));
    }
}
