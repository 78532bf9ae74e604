package org.shica.study.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.study.report.internal.fit.DelayCards;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.HeatMap;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Verdict;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.AgreementOverTime;
import org.shica.study.stats.Contrast;
import org.shica.study.stats.ContrastResult;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.RegressorEffect;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;
import org.shica.study.stats.TMaps;

/** Writes the statistics of a model as one web page that needs no network. */
public final class StatisticsReport {
    private static final int MAX_CARDS = 50;

    private final StatisticsResult result;
    private final Page page;
    private final List<String> components;

    private StatisticsReport(StatisticsResult result) {
        this.result = result;
        page = new Page(
                "Statistics",
                String.join(
                        " · ",
                        Words.count(result.viewNames().size(), "subject"),
                        Words.count(result.timeline().samples(), "sample"),
                        Words.count(result.components(), "component")));
        components = Words.indices(result.components()).stream()
                .map(index -> "component " + index)
                .toList();
    }

    /** Writes the page: what is significant, the correlations, the t maps and a paragraph of methods. */
    public static void write(StatisticsResult result, Path file) throws IOException {
        StatisticsReport report = new StatisticsReport(result);
        report.addVerdict();
        report.addRegressors();
        result.contrast().ifPresent(report::addContrast);
        result.agreementOverTime().ifPresent(report::addAgreement);
        report.addSubjects();
        result.maps().ifPresent(report::addMaps);
        report.page.section("Methods", Html.of("p", result.method()).styled("card methods"));
        report.page.write(file);
    }

    private void addVerdict() {
        Verdict verdict = new Verdict();
        for (StatisticsResult.Summary line : result.summary()) {
            verdict.add(line.significant() ? Grade.GOOD : Grade.INFO, line.subject() + ":", line.text());
        }
        page.add(verdict.toHtml(
                Grade.INFO,
                "What is significant at " + Statistics.LEVEL + ", corrected over components",
                result.warnings()));
    }

    private void addRegressors() {
        List<RegressorEffect> effects = result.regressors();
        if (effects.isEmpty()) {
            return;
        }
        int p = components.size();
        List<String> names =
                effects.stream().map(RegressorEffect::name).distinct().toList();
        double[][] table = new double[p][names.size()];
        IntStream.range(0, effects.size())
                .forEach(k -> table[k % p][k / p] = effects.get(k).r());
        HeatMap map = new HeatMap("r", Words.indices(p), names, table).symmetric();
        IntStream.range(0, effects.size())
                .filter(k -> effects.get(k).pValue() <= Statistics.LEVEL)
                .forEach(k -> map.mark(k % p, k / p));
        page.section(
                "The stimulus",
                page.card("Correlation of each component with each regressor", "Framed cells are significant.", map));
    }

    private void addContrast(ContrastResult found) {
        Contrast contrast = found.contrast();
        Html cards = Html.div("columns");
        for (int a = 0; a < Math.min(components.size(), MAX_CARDS); a++) {
            ContrastResult.Effect effect = found.effects().get(a);
            double[] significant = new double[found.times().length];
            for (int t = 0; t < significant.length; t++) {
                significant[t] = found.pValues()[a][t] <= Statistics.LEVEL
                        ? found.first()[a][t] - found.second()[a][t]
                        : Double.NaN;
            }
            Plot plot = Plot.over(found.times())
                    .axes(
                            "time (" + timeUnit() + ")",
                            "amplitude" + (found.unit().isEmpty() ? "" : " (" + found.unit() + ")"))
                    .add(contrast.first(), Stroke.LINE, 0, found.first()[a])
                    .add(contrast.second(), Stroke.LINE, 1, found.second()[a])
                    .add("difference, where significant", Stroke.POINTS, Plot.GREY, significant)
                    .legend();
            String note = effect.pValue() > Statistics.LEVEL
                    ? "No significant difference"
                    : "They differ most at " + Words.brief(effect.time()) + " " + timeUnit() + ", by "
                            + found.text(effect.effect());
            cards.add(page.card(
                    "Mean response of component " + a, note + " (" + Words.pValue(effect.pValue()) + ").", plot));
        }
        page.section("Conditions: " + contrast.name(), cards);
    }

    /** Several runs or epochs lie one after another. */
    private void addAgreement(AgreementOverTime found) {
        Timeline timeline = result.timeline();
        boolean one = timeline.segments().size() == 1;
        double rate = timeline.hasRate() ? timeline.samplingRate() : 1;
        double[] times = found.windows().stream()
                .mapToDouble(window -> one ? window.time() : window.first() / rate + found.length() / 2)
                .toArray();
        Html cards = Html.div("columns");
        for (int a = 0; a < Math.min(components.size(), MAX_CARDS); a++) {
            Plot plot = Plot.over(times)
                    .axes((one ? "time (" : "time over all runs (") + timeUnit() + ")", "r")
                    .add("mean correlation of two subjects", Stroke.LINE, 0, found.r()[a])
                    .add(
                            "chance",
                            Stroke.DASHED,
                            Plot.GREY,
                            Vectors.map(found.chance()[a], r -> Double.isFinite(r) ? r : Double.NaN))
                    .legend();
            String note = found.passing(a) + " of " + Words.count(times.length, "window") + " of "
                    + Words.brief(found.length()) + " " + timeUnit() + " lie above chance.";
            cards.add(page.card("Agreement on component " + a, note, plot));
        }
        page.section("When subjects agree", cards);
    }

    private String timeUnit() {
        return result.timeline().hasRate() ? "s" : "samples";
    }

    /** Subjects are sorted by the first covariate, so that groups stand together. */
    private void addSubjects() {
        List<String> names = Words.shortNames(result.viewNames());
        List<String> values = result.covariates().stream()
                .findFirst()
                .map(Covariate::values)
                .orElse(Collections.nCopies(names.size(), ""));
        List<Integer> order = IntStream.range(0, names.size())
                .boxed()
                .sorted(Comparator.comparing(values::get, NaturalOrder::compare))
                .toList();
        List<String> labels = order.stream()
                .map(i -> (names.get(i).replaceFirst("(?<=sub-\\w{1,20})_.*", "") + " " + values.get(i)).strip())
                .toList();
        double[][] table = order.stream().map(i -> result.agreement()[i]).toArray(double[][]::new);
        page.section(
                "Subjects",
                page.card(
                        "Correlation of each subject with the others",
                        result.heldOut() == TestedOn.TIME
                                ? "On time that the fit has not seen."
                                : "By filters that were fitted to other subjects.",
                        new HeatMap("r", labels, components, table).symmetric()));
        result.delays().ifPresent(delays -> DelayCards.add(page, delays, order, labels, values));
    }

    private void addMaps(TMaps maps) {
        int shown = Math.min(components.size(), MAX_CARDS);
        SpatialMaps t = new SpatialMaps(maps.space(), maps.channelTypes(), maps.t(), maps.underlay());
        MapGallery gallery = new MapGallery(shown);
        if (Double.isFinite(maps.threshold())) {
            gallery.add("t, above the corrected threshold", "t", t, maps.threshold());
        }
        gallery.add("t, uncorrected", "t", t, 0);
        Html cards = Html.div("columns");
        for (int a = 0; a < shown; a++) {
            String note = maps.passing(a) + " of " + Words.count(maps.t().length, "channel") + " pass the threshold.";
            cards.add(page.card("t map of component " + a, note, MapGallery.chart(a)));
        }
        page.section("Where", gallery.attachTo(page), cards);
    }
}
