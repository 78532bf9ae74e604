package org.shica.study.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Words;

/** One row for each candidate, with each score as a number and as a dot in its interval. */
record ScoreTable(List<MethodScores> candidates) {
    /** R² has no lower bound, and one fit that explodes must not squeeze the others into a point. */
    static final double LOWEST_SHOWN = -0.5;

    Html toHtml() {
        Html header = Html.of("tr", Html.of("th", "Method"), Html.of("th", "Components"));
        for (Measure measure : Measure.values()) {
            header.add(Html.of("th", Html.of("h3", measure.title), measure.whichWay())
                    .with("colspan", "2"));
        }
        Html table = Html.of("table", header.add(Html.of("th", "One fit"))).styled("scores");
        for (MethodScores scores : candidates) {
            table.add(row(scores));
        }
        return Html.div("card scroll", table);
    }

    private Html row(MethodScores scores) {
        String method = scores.title() + (scores.converged() ? "" : " (not converged)");
        Html row = Html.of("tr", Html.of("td", method), Html.of("td", scores.components()));
        for (Measure measure : Measure.values()) {
            Score score = measure.of(scores);
            Html number = Html.of("div", measure.print(score.value()));
            if (!score.measured()) {
                row.add(Html.of("td", number).with("colspan", "2"));
                continue;
            }
            if (candidates.size() > 1 && measure.ranking(candidates).get(0).equals(scores)) {
                number.styled("best");
            }
            row.add(Html.of("td", number, Html.of("small", measure.printInterval(score))));
            row.add(Html.of("td", interval(measure, score)).styled("picture"));
        }
        return row.add(Html.of("td", Words.brief(scores.secondsPerFit()) + " s"));
    }

    private Html interval(Measure measure, Score score) {
        if (score.value() < LOWEST_SHOWN) {
            return Html.of("small", "← far below chance");
        }
        DoubleSummaryStatistics axis = candidates.stream()
                .map(measure::of)
                .flatMapToDouble(each -> each.value() < LOWEST_SHOWN
                        ? DoubleStream.of(each.chance())
                        : DoubleStream.of(each.low(), each.value(), each.high(), each.chance()))
                .filter(Double::isFinite)
                .summaryStatistics();
        long low = percentAlong(axis, score.low());
        long high = percentAlong(axis, score.high());
        return Html.div(
                        "interval",
                        Html.div("chance").with("style", "left:" + percentAlong(axis, score.chance()) + "%"),
                        Html.div("range").with("style", "left:" + low + "%;width:" + (high - low) + "%"),
                        Html.div("value").with("style", "left:" + percentAlong(axis, score.value()) + "%"))
                .with("title", "chance: " + measure.print(score.chance()));
    }

    private static long percentAlong(DoubleSummaryStatistics axis, double value) {
        return Math.round(100 * (value - axis.getMin()) / (axis.getMax() - axis.getMin()));
    }
}
