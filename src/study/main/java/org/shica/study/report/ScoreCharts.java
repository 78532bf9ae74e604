package org.shica.study.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import org.shica.study.report.internal.page.Chart;
import org.shica.study.report.internal.page.HeatMap;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Words;

/** An evaluation's scores against the number of components, and subject by subject. */
record ScoreCharts(Page page, EvaluationResult result) {
    /** Adds nothing unless some method was tried with several counts. */
    void addByComponentCount() {
        List<String> methods =
                result.scores().stream().map(MethodScores::method).distinct().toList();
        double[] counts = result.scores().stream()
                .mapToDouble(MethodScores::components)
                .distinct()
                .sorted()
                .toArray();
        if (counts.length < 2 || methods.size() == result.scores().size()) {
            return;
        }
        Html cards = Html.div("columns");
        for (Measure measure : Measure.values()) {
            if (!measure.ranking(result.scores()).isEmpty()) {
                String note = "With 95% intervals; " + measure.whichWay() + ".";
                cards.add(page.card(measure.title, note, curves(measure, methods, counts)));
            }
        }
        page.section("By number of components", cards);
    }

    void addBySubject() {
        List<MethodScores> ranking = Measure.LEFT_OUT.ranking(result.scores());
        if (ranking.isEmpty()) {
            return;
        }
        List<String> names = Words.shortNames(result.viewNames());
        double[] best = ranking.get(0).leftOutR2().parts().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        page.section(
                "By subject",
                page.card(
                        "Left-out R² of " + Measure.label(ranking.get(0)),
                        "Below 0, a subject's own training mean predicts it better than the other subjects do.",
                        Plot.over(names).axes("", "left-out R²").add("R²", Stroke.BARS, 0, best)));
        if (ranking.size() > 1) {
            page.add(page.card("Left-out R² of every fit", "The best fit is on top.", everyFit(ranking, names)));
        }
    }

    private Plot curves(Measure measure, List<String> methods, double[] counts) {
        Plot plot = Plot.over(counts)
                .axes("components", measure.title)
                .wholeX()
                .height(260)
                .legend();
        for (int k = 0; k < methods.size(); k++) {
            String method = methods.get(k);
            List<MethodScores> own = result.scores().stream()
                    .filter(scores -> scores.method().equals(method))
                    .toList();
            plot.add(own.get(0).title(), Stroke.JOINED, k, at(counts, own, measure, Score::value))
                    .band(at(counts, own, measure, Score::low), at(counts, own, measure, Score::high));
        }
        return plot.add("chance", Stroke.DASHED, Plot.GREY, at(counts, result.scores(), measure, Score::chance));
    }

    /** Returns a figure of the first candidate with each count, or NaN if there is none that can be shown. */
    private static double[] at(
            double[] counts, List<MethodScores> candidates, Measure measure, ToDoubleFunction<Score> figure) {
        return Arrays.stream(counts)
                .map(count -> candidates.stream()
                        .filter(scores -> scores.components() == count)
                        .map(measure::of)
                        .filter(score -> score.value() >= ScoreTable.LOWEST_SHOWN)
                        .mapToDouble(figure)
                        .findFirst()
                        .orElse(Double.NaN))
                .toArray();
    }

    private static Chart everyFit(List<MethodScores> ranking, List<String> names) {
        double[][] table = new double[names.size()][];
        Arrays.setAll(
                table,
                i -> ranking.stream()
                        .mapToDouble(scores -> scores.leftOutR2().parts().get(i))
                        .toArray());
        return new HeatMap(
                        "left-out R²",
                        names,
                        ranking.stream().map(Measure::label).toList(),
                        table)
                .signed();
    }
}
