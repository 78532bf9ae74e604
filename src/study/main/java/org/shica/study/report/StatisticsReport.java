package org.shica.study.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.shica.ComponentQuality.TestedOn;
import org.shica.SharedModel;
import org.shica.study.report.internal.fit.ComponentHeader;
import org.shica.study.report.internal.fit.ComponentSummary;
import org.shica.study.report.internal.fit.DelayCards;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.page.ComponentCards;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.HeatMap;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Subjects;
import org.shica.study.report.internal.page.Verdict;
import org.shica.study.report.internal.page.Words;
import org.shica.study.report.internal.stats.EffectList;
import org.shica.study.report.internal.stats.EffectPlots;
import org.shica.study.stats.RegressorEffect;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;
import org.shica.study.stats.TMaps;

/** Writes the statistics of a model as one web page that needs no network. */
public final class StatisticsReport {
    private static final String CORRELATION = "correlation (r)";

    private final StatisticsResult result;
    private final ComponentSummary summary;
    private final List<String> names;
    private final Page page;

    private StatisticsReport(StatisticsResult result, SharedModel model) {
        this.result = result;
        summary = new ComponentSummary(model);
        names = labelsOf(result.viewNames());
        page = new Page(
                "Statistics",
                String.join(
                        " · ",
                        Words.count(names.size(), "subject"),
                        Words.count(result.timeline().samples(), "sample"),
                        Words.count(result.components(), "component")));
    }

    /**
     * Writes the page: what is significant, a card for each component, the correlations and a paragraph of methods.
     *
     * @param model the one that was tested, which knows the components that are shared and the doubts about them
     */
    public static void write(StatisticsResult result, SharedModel model, Path file) throws IOException {
        StatisticsReport report = new StatisticsReport(result, model);
        report.addVerdict();
        report.addComponents();
        if (!result.regressors().isEmpty()) {
            report.page.section(
                    "The stimulus", report.summary.cards(result.components()).split(report::regressors));
        }
        report.addSubjects();
        report.page.section("Methods", Html.of("p", result.method()).styled("card methods"));
        report.page.write(file);
    }

    /** Keeps only a BIDS subject's label, unless two recordings have the same. */
    private static List<String> labelsOf(List<String> files) {
        List<String> names = Words.shortNames(files);
        List<String> subjects = names.stream()
                .map(name -> name.replaceFirst(".*?(sub-[^_/]+).*", "$1"))
                .toList();
        return Set.copyOf(subjects).size() == names.size() ? subjects : names;
    }

    private void addVerdict() {
        Verdict verdict = new Verdict();
        for (StatisticsResult.Summary line : result.summary()) {
            verdict.add(line.significant() ? Grade.GOOD : Grade.INFO, line.subject() + ":", line.text());
        }
        summary.unshared()
                .ifPresent(rest -> verdict.add(
                        Grade.INFO,
                        "The fit did not find " + rest + " to be shared.",
                        "Read an effect there with care: it may have leaked from a shared component."));
        page.add(verdict.toHtml(
                Grade.INFO,
                "What is significant at " + Statistics.LEVEL + ", corrected over components",
                result.warnings()));
    }

    private void addComponents() {
        int shown = Math.min(result.components(), ComponentCards.MAX_SHOWN);
        EffectPlots plots = new EffectPlots(page, result, names);
        Html block = Html.of("div");
        result.maps().ifPresent(maps -> block.add(gallery(maps, shown).attachTo(page)));
        block.add(summary.cards(shown)
                .each(
                        plots.count() > 1 ? "rows" : "columns",
                        a -> Html.of(
                                        "article",
                                        ComponentHeader.of(summary, a, List.of()),
                                        EffectList.of(result, a),
                                        plots.of(a))
                                .styled("card component")));
        page.section("Components", Html.note(explanation(shown)), block);
    }

    private String explanation(int shown) {
        return (shown < result.components() ? "The first " + shown + " of " + result.components() + " are shown. " : "")
                + "The badges are the fit's verdict, and a tick marks what is significant."
                + (result.contrast().isEmpty()
                        ? ""
                        : " An amplitude is the size of the component's field over all channels. Each response is"
                                + " turned so that its peak is positive, whatever the sign of its map. A band is one"
                                + " standard error over subjects to either side.")
                + (result.groups().isEmpty() ? "" : " The subjects' correlations are drawn without any adjustment.");
    }

    private static MapGallery gallery(TMaps maps, int shown) {
        SpatialMaps t = new SpatialMaps(maps.space(), maps.channelTypes(), maps.t(), maps.underlay());
        MapGallery gallery = new MapGallery(shown);
        if (Double.isFinite(maps.threshold())) {
            gallery.add("t, above the corrected threshold", "t", t, maps.threshold());
        }
        gallery.add("t, uncorrected", "t", t, 0);
        return gallery;
    }

    private Html regressors(List<Integer> components) {
        List<RegressorEffect> effects = result.regressors();
        int p = result.components();
        List<String> regressors =
                effects.stream().map(RegressorEffect::name).distinct().toList();
        double[][] table = new double[regressors.size()][p];
        IntStream.range(0, effects.size())
                .forEach(k -> table[k / p][k % p] = effects.get(k).r());
        HeatMap map =
                HeatMap.ofComponents(CORRELATION, regressors, components, table).symmetric();
        effects.stream()
                .filter(effect -> effect.pValue() <= Statistics.LEVEL && components.contains(effect.component()))
                .forEach(effect -> map.mark(regressors.indexOf(effect.name()), components.indexOf(effect.component())));
        return page.card("Correlation of each component with each regressor", "Framed cells are significant.", map);
    }

    /** Subjects are grouped by the first covariate. */
    private void addSubjects() {
        Subjects subjects = result.covariates().isEmpty()
                ? Subjects.of(names)
                : new Subjects(names, result.covariates().get(0).values());
        page.section(
                "Subjects",
                summary.cards(result.components())
                        .split(components -> page.card(
                                "Correlation of each subject with the others",
                                result.heldOut() == TestedOn.TIME
                                        ? "On time that the fit has not seen."
                                        : "By filters that were fitted to other subjects.",
                                subjects.table(CORRELATION, components, result.agreement())
                                        .symmetric())));
        result.delays().ifPresent(delays -> DelayCards.add(page, delays, subjects));
    }
}
