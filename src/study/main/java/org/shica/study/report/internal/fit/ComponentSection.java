package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.ComponentQuality;
import org.shica.Evidence;
import org.shica.Option;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.sources.SourceSummaries.Summary;

/** One card for each component: its map, time course, spectrum and histogram. */
record ComponentSection(Page page, FitFacts fit, SourcePlots plots, MapGallery atlas) {
    void add(List<Summary> summaries) {
        Html cards = Html.of("div", mapChooser());
        for (int a = 0; a < summaries.size(); a++) {
            Summary summary = summaries.get(a);
            cards.add(Html.of("article", header(a, summary), panels(a, summary)).styled("card component"));
        }
        page.attach("atlas", atlas.toData());
        page.section("Shared components", Html.note(explanation(summaries.size())), cards);
    }

    private String explanation(int shown) {
        return (shown < fit.components() ? "The first " + shown + " of " + fit.components() + " are shown. " : "")
                + "Components count from 0, as the rows of sources.npy do. Their sign and scale are conventions."
                + " Each map has its own scale, with red above zero and blue below. The band spans two standard"
                + " deviations to each side, given the fitted model. Over each histogram lies a Gaussian (dashed)"
                + (fit.table(Evidence.DENSITY_WEIGHTS).isPresent() ? " and the learned density (orange)." : ".")
                + " Drag over a plot to zoom in; double-click to zoom out.";
    }

    private Html mapChooser() {
        Html select = Html.of("select");
        for (String name : atlas.names()) {
            select.add(Html.of("option", name));
        }
        Html chooser = Html.div("chooser", Html.of("label", "Maps of ", select));
        if (atlas.subjects() < fit.views()) {
            chooser.add(" This page has room for " + atlas.subjects() + " single subjects; --maps writes them all.");
        }
        return chooser;
    }

    private Html header(int component, Summary summary) {
        Html header = Html.of("header", Html.of("h3", "Component " + component));
        fit.quality(component).map(ComponentSection::badge).ifPresent(header::add);
        return header.add(Html.of("span", String.join(" · ", measures(component, summary)))
                .styled("note"));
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
        fit.quality(component)
                .ifPresent(quality -> measures.add("reliability " + Words.fixed(quality.reliability(), 2)));
        Optional<double[][]> stability = fit.table(Evidence.STABILITY);
        if (stability.isPresent()) {
            measures.add("stability " + Words.fixed(stability.get()[0][component], 2));
        }
        if (!Double.isNaN(atlas.similarity(component))) {
            measures.add("similarity of subjects' maps " + Words.fixed(atlas.similarity(component), 2));
        }
        measures.add("excess kurtosis " + Words.fixed(summary.histogram().excessKurtosis(), 1));
        return measures;
    }

    private Html panels(int component, Summary summary) {
        Html time = Html.of("div", page.captioned("Time course", plots.timeCourse(summary.excerpt())));
        if (plots.isLong()) {
            time.add(page.captioned("Its range over the whole recording", plots.envelope(summary.envelope())));
        }
        return Html.div(
                "panels " + atlas.style(),
                page.captioned("Spatial map", MapGallery.chart(component)),
                time,
                page.captioned("Spectrum (dB)", plots.spectrum(summary.spectrum())),
                page.captioned("Histogram", plots.histogram(summary.histogram(), component)));
    }

    private static Html badge(ComponentQuality quality) {
        Grade grade = switch (quality.verdict()) {
            case SOUND -> Grade.GOOD;
            case DOUBTFUL -> Grade.CAUTION;
            case CHANCE -> Grade.BAD;
        };
        String label = quality.doubts().isEmpty()
                ? Option.format(quality.verdict())
                : FitVerdict.label(quality.doubts().get(0));
        return Html.of("span", label).styled("badge " + grade.style());
    }
}
