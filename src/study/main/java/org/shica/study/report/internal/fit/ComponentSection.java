package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Option;
import org.shica.study.report.internal.maps.GroupMaps;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.sources.SourceSummaries.Summary;

/** One card for each component: its map, time course, spectrum and histogram. */
record ComponentSection(Page page, FitFacts fit, SourcePlots plots, MapGallery gallery, GroupMaps group) {
    void add(List<Summary> summaries) {
        Html chooser = gallery.attachTo(page);
        int subjects = gallery.sets() - (group.members() > 1 ? 1 : 0);
        if (subjects < fit.views()) {
            chooser.add(" This page has room for " + subjects + " single subjects; --maps writes them all.");
        }
        Html cards = Html.of("div", chooser);
        Html spares = Html.of("div");
        for (int a = 0; a < summaries.size(); a++) {
            Summary summary = summaries.get(a);
            (fit.summary().isSpare(a) ? spares : cards)
                    .add(Html.of("article", header(a, summary), panels(a, summary))
                            .styled("card component"));
        }
        page.section("Components", Html.note(explanation(summaries.size())), cards);
        if (IntStream.range(0, summaries.size()).anyMatch(fit.summary()::isSpare)) {
            page.section(
                    "Spare components",
                    Html.note("The subjects do not agree on these beyond chance, however clear a time course looks."),
                    spares);
        }
    }

    private String explanation(int shown) {
        return (shown < fit.components() ? "The first " + shown + " of " + fit.components() + " are shown. " : "")
                + "Components count from 0, as the rows of sources.npy do. Their sign and scale are conventions."
                + " Each map has its own scale, with red above zero and blue below. The band spans two standard"
                + " deviations to each side, given the fitted model. Over each histogram lies a Gaussian (dashed)"
                + (fit.table(Evidence.DENSITY_WEIGHTS).isPresent() ? " and the learned density (orange)." : ".")
                + plots.explanation()
                + " Drag over a plot to zoom in; double-click to zoom out.";
    }

    private Html header(int component, Summary summary) {
        Html header = Html.of("header", Html.of("h3", "Component " + component));
        fit.quality(component).ifPresent(quality -> badges(component, quality).forEach(header::add));
        header.add(Html.of("span", String.join(" · ", measures(component, summary)))
                .styled("note"));
        fit.quality(component)
                .filter(quality -> !fit.summary().isSpare(component))
                .flatMap(quality -> quality.doubts().stream().findFirst())
                .ifPresent(
                        doubt -> header.add(Html.of("p", Doubts.reason(doubt)).styled("reason")));
        return header;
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
        fit.quality(component).ifPresent(quality -> measures.addAll(agreement(quality)));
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
    private static List<String> agreement(ComponentQuality quality) {
        List<String> measures = new ArrayList<>();
        if (quality.testedOn() != ComponentQuality.TestedOn.NOTHING && !Double.isNaN(quality.pValue())) {
            measures.add(Words.pValue(quality.pValue()) + " in the " + Doubts.test(quality.testedOn()));
        }
        if (!Double.isNaN(quality.heldOutCorrelation())) {
            measures.add("held-out correlation " + Words.fixed(quality.heldOutCorrelation(), 2));
        }
        if (quality.verdict() != ComponentQuality.Verdict.CHANCE
                && !quality.doubts().contains(Finding.Code.ONE_VIEW)) {
            measures.add("reliability " + Words.fixed(quality.reliability(), 2));
        }
        return measures;
    }

    private Html panels(int component, Summary summary) {
        Html time =
                Html.of("div", page.captioned(plots.captionOf(summary.excerpt()), plots.timeCourse(summary.excerpt())));
        if (plots.isLong()) {
            time.add(page.captioned("Its range over the whole recording", plots.envelope(summary.envelope())));
        }
        return Html.div(
                "panels " + gallery.style(),
                page.captioned("Spatial map", MapGallery.chart(component)),
                time,
                page.captioned("Spectrum (dB)", plots.spectrum(summary.spectrum())),
                page.captioned("Histogram", plots.histogram(summary.histogram(), component)));
    }

    /** Says whether it is shared, and then whether it is separate and free of other doubts. */
    private List<Html> badges(int component, ComponentQuality quality) {
        if (quality.verdict() == ComponentQuality.Verdict.CHANCE) {
            return List.of(badge(
                    Doubts.label(Finding.Code.CHANCE_AGREEMENT),
                    fit.summary().isSpare(component) ? Grade.INFO : Grade.BAD));
        }
        List<Html> badges = new ArrayList<>();
        if (quality.shared()) {
            badges.add(badge("shared", Grade.GOOD));
        }
        if (!quality.blendsWith().isEmpty()) {
            badges.add(badge("blended with " + ComponentSummary.listed(quality.blendsWith()), Grade.CAUTION));
        }
        quality.doubts().stream()
                .filter(doubt -> doubt != Finding.Code.UNSEPARATED_PAIR)
                .findFirst()
                .ifPresent(doubt -> badges.add(badge(Doubts.label(doubt), Grade.CAUTION)));
        if (quality.verdict() == ComponentQuality.Verdict.SOUND) {
            badges.add(badge(Option.format(quality.verdict()), Grade.GOOD));
        }
        return badges;
    }

    private static Html badge(String label, Grade grade) {
        return Html.of("span", label).styled("badge " + grade.style());
    }
}
