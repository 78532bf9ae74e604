package org.shica.study.report.internal.stats;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Subjects;
import org.shica.study.report.internal.page.Unit;
import org.shica.study.stats.AgreementOverTime;
import org.shica.study.stats.Contrast;
import org.shica.study.stats.ContrastResult;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.GroupEffect;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;

/**
 * A figure for each test of a component.
 *
 * @param names the subjects', as the page shows them
 */
public record EffectPlots(Page page, StatisticsResult result, List<String> names) {
    private static final String AGREEMENT = "correlation with the others (r)";

    /** The measure of a {@link GroupEffect} whose covariate is a quantity. */
    private static final String OF_QUANTITY = "r";

    /** Returns the figures of one component, side by side. */
    public Html of(int component) {
        Html figures = Html.div("figures");
        result.maps().ifPresent(maps -> figures.add(page.captioned("t map", MapGallery.chart(component))));
        result.contrast()
                .ifPresent(found -> figures.add(
                        page.captioned(
                                "Mean response of " + found.subjects() + " subjects", responses(found, component)),
                        page.captioned("Difference, " + nameOf(found.contrast()), difference(found, component))));
        result.agreementOverTime()
                .ifPresent(found -> figures.add(page.captioned("Agreement over time", agreement(found, component))));
        result.groups().stream()
                .filter(effect -> effect.component() == component)
                .forEach(effect -> figures.add(page.captioned("Agreement by " + effect.column(), byCovariate(effect))));
        return figures;
    }

    /** Returns how many figures a component has. */
    public int count() {
        return (result.maps().isPresent() ? 1 : 0)
                + (result.contrast().isPresent() ? 2 : 0)
                + (result.agreementOverTime().isPresent() ? 1 : 0)
                + result.groups().size() / result.components();
    }

    static String nameOf(Contrast contrast) {
        return contrast.first() + " − " + contrast.second();
    }

    static Unit unitOf(ContrastResult found) {
        return Unit.customary(found.unit().isEmpty() ? Unit.ARBITRARY : found.unit());
    }

    static String timeUnit(StatisticsResult result) {
        return result.timeline().hasRate() ? "s" : "samples";
    }

    private Plot responses(ContrastResult found, int component) {
        Plot plot = overEpoch(found, "amplitude");
        Contrast contrast = found.contrast();
        addMean(
                plot,
                contrast.first(),
                0,
                unitOf(found),
                found.first()[component],
                found.errors().first()[component]);
        addMean(
                plot,
                contrast.second(),
                1,
                unitOf(found),
                found.second()[component],
                found.errors().second()[component]);
        return plot;
    }

    private Plot difference(ContrastResult found, int component) {
        double[] difference = plus(found.first()[component], -1, found.second()[component]);
        double[] significant = IntStream.range(0, difference.length)
                .mapToDouble(t -> found.pValues()[component][t] <= Statistics.LEVEL ? difference[t] : Double.NaN)
                .toArray();
        Plot plot = overEpoch(found, "difference");
        addMean(plot, "difference", 2, unitOf(found), difference, found.errors().difference()[component]);
        return plot.add("significant", Stroke.POINTS, 2, unitOf(found).convert(significant));
    }

    private static void addMean(Plot plot, String label, int colour, Unit unit, double[] mean, double[] error) {
        plot.add(label, Stroke.LINE, colour, unit.convert(mean))
                .band(unit.convert(plus(mean, -1, error)), unit.convert(plus(mean, 1, error)));
    }

    private static double[] plus(double[] values, double factor, double[] others) {
        double[] sums = values.clone();
        Vectors.addScaled(sums, factor, others);
        return sums;
    }

    private Plot overEpoch(ContrastResult found, String quantity) {
        return Plot.over(found.times())
                .axes(
                        "time (" + timeUnit(result) + ")",
                        quantity + " (" + unitOf(found).name() + ")")
                .origin()
                .linked("epoch")
                .legend();
    }

    /** Several runs or epochs lie one after another. */
    private Plot agreement(AgreementOverTime found, int component) {
        Timeline timeline = result.timeline();
        boolean one = timeline.segments().size() == 1;
        double rate = timeline.hasRate() ? timeline.samplingRate() : 1;
        double[] times = found.windows().stream()
                .mapToDouble(window -> one ? window.time() : window.first() / rate + found.length() / 2)
                .toArray();
        double[] chance = Vectors.map(found.chance()[component], r -> Double.isFinite(r) ? r : Double.NaN);
        return Plot.over(times)
                .axes((one ? "time (" : "time over all runs (") + timeUnit(result) + ")", "correlation (r)")
                .add("mean of all pairs", Stroke.LINE, 0, found.r()[component])
                .add("chance", Stroke.DASHED, Plot.GREY, chance)
                .linked("windows")
                .legend();
    }

    /** Draws a point for each subject over a quantity, or else a bar in the colour of their group. */
    private Plot byCovariate(GroupEffect effect) {
        List<String> values = result.covariates().stream()
                .filter(covariate -> covariate.name().equals(effect.column()))
                .map(Covariate::values)
                .findFirst()
                .orElseThrow();
        if (!effect.measure().equals(OF_QUANTITY)) {
            return new Subjects(names, values).bars(AGREEMENT, i -> result.agreement()[i][effect.component()]);
        }
        List<Integer> order = IntStream.range(0, values.size())
                .filter(i -> !values.get(i).isEmpty())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Double.parseDouble(values.get(i))))
                .toList();
        double[] x = order.stream()
                .mapToDouble(i -> Double.parseDouble(values.get(i)))
                .toArray();
        double[] y = order.stream()
                .mapToDouble(i -> result.agreement()[i][effect.component()])
                .toArray();
        return Plot.over(x).axes(effect.column(), AGREEMENT).add("r", Stroke.POINTS, 0, y);
    }
}
