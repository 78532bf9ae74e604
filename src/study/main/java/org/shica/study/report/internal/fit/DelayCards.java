package org.shica.study.report.internal.fit;

import java.util.Arrays;
import java.util.List;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Subjects;
import org.shica.study.stats.Delays;

/** Each subject's delay, and each component's where they differ, for the pages of a fit and of its statistics. */
public final class DelayCards {
    private DelayCards() {}

    /** Adds the section. */
    public static void add(Page page, Delays delays, Subjects subjects) {
        String axis = "delay (" + delays.shownUnit() + ")";
        double[] shown = delays.shown(delays.subjects());
        Html cards = Html.div(
                "rows",
                page.card(
                        "Delay of each subject",
                        "Above 0, a subject responds later than the shared time courses. Delays were sought within "
                                + delays.text(delays.range()) + " either way.",
                        subjects.bars(axis, i -> shown[i])));
        List<Integer> own = delays.distinctComponents();
        if (!own.isEmpty()) {
            double[][] table =
                    Arrays.stream(delays.components()).map(delays::shown).toArray(double[][]::new);
            cards.add(page.card(
                    "Delay of each component",
                    "Red is late and blue early, the subject's delay included. Components that are not shown have"
                            + " their subject's delay.",
                    subjects.table(axis, own, table).symmetric()));
        }
        page.section("Delays", cards);
    }
}
