package org.shica.study.report.internal.fit;

import java.util.List;
import org.shica.study.report.internal.page.HeatMap;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.stats.Delays;

/** Each subject's delay, and each component's where they differ, for the pages of a fit and of its statistics. */
public final class DelayCards {
    /** More groups than this get one colour. */
    private static final int MAX_GROUPS = 4;

    private DelayCards() {}

    /**
     * Adds the section.
     *
     * @param order the views, as they stand from left to right
     * @param labels in that order
     * @param groups for each view in the model's order, or empty strings
     */
    public static void add(Page page, Delays delays, List<Integer> order, List<String> labels, List<String> groups) {
        String axis = "delay (" + delays.shownUnit() + ")";
        double[] shown = delays.shown(delays.subjects());
        List<String> levels = order.stream().map(groups::get).distinct().toList();
        Plot plot = Plot.over(labels).axes("", axis);
        if (levels.size() > 1 && levels.size() <= MAX_GROUPS) {
            for (int g = 0; g < levels.size(); g++) {
                String level = levels.get(g);
                plot.add(
                        level.isEmpty() ? "unknown" : level,
                        Stroke.BARS,
                        g,
                        order.stream()
                                .mapToDouble(i -> groups.get(i).equals(level) ? shown[i] : Double.NaN)
                                .toArray());
            }
            plot.legend();
        } else {
            plot.add(
                    "delay",
                    Stroke.BARS,
                    0,
                    order.stream().mapToDouble(i -> shown[i]).toArray());
        }
        Html cards = Html.div(
                "rows",
                page.card(
                        "Delay of each subject",
                        "Above 0, a subject responds later than the shared time courses. Delays were sought within "
                                + delays.text(delays.range()) + " either way.",
                        plot));
        List<Integer> own = delays.distinctComponents();
        if (!own.isEmpty()) {
            double[][] table = order.stream()
                    .map(i -> delays.shown(own.stream()
                            .mapToDouble(a -> delays.components()[i][a])
                            .toArray()))
                    .toArray(double[][]::new);
            List<String> rows = own.stream().map(a -> "component " + a).toList();
            cards.add(page.card(
                    "Delay of each component",
                    "Red is late and blue early, the subject's delay included. Components that are not shown have"
                            + " their subject's delay.",
                    new HeatMap(axis, labels, rows, table).symmetric()));
        }
        page.section("Delays", cards);
    }
}
