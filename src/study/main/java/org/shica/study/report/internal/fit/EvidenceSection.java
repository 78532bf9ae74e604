package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shica.study.report.internal.page.HeatMap;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;
import org.shica.study.report.internal.page.Words;

/** The evidence for the components: eigenvalues, the test of their number, their separation and their stability. */
record EvidenceSection(Page page, FitFacts fit, Scrutiny scrutiny) {
    void add(int components) {
        List<Html> cards = new ArrayList<>();
        fit.table("eigenvalues").ifPresent(table -> cards.add(eigenvalues(table[0])));
        cards.add(agreement(components));
        fit.table("component_test").ifPresent(table -> cards.add(componentTest(table)));
        fit.table("pair_standard_error")
                .filter(table -> components > 1)
                .ifPresent(table -> cards.add(pairs(table, components)));
        fit.table("stability").ifPresent(table -> cards.add(stability(table[0])));
        fit.table("shrinkage_scores").ifPresent(table -> cards.add(shrinkage(table)));
        page.section("Evidence", Html.div("columns", cards.toArray()));
    }

    private Html eigenvalues(double[] eigenvalues) {
        double[] kept = eigenvalues.clone();
        Arrays.fill(kept, Math.min(fit.components(), kept.length), kept.length, Double.NaN);
        return page.card(
                "Eigenvalue spectrum",
                "Of Multiset CCA. Shared signal lifts one above 1, at most to the number of subjects.",
                Plot.overIndices(kept.length)
                        .axes("rank", "eigenvalue")
                        .legend()
                        .add("eigenvalue", Stroke.JOINED, Plot.GREY, eigenvalues)
                        .add("kept", Stroke.POINTS, 0, kept));
    }

    private Html agreement(int components) {
        double[] strengths = new double[components];
        double[] white = new double[components];
        double[] slow = new double[components];
        for (int a = 0; a < components; a++) {
            strengths[a] = Agreement.on(fit, a).strength();
            white[a] = Math.min(scrutiny.whiteChance(), fit.views());
            slow[a] = Math.min(scrutiny.slowChance(a), fit.views());
        }
        return page.card(
                "Agreement between subjects",
                "Each component on the eigenvalues' scale, beside what unrelated noise can reach.",
                Plot.overIndices(components)
                        .axes("component", "agreement")
                        .legend()
                        .add("fitted", Stroke.BARS, 0, strengths)
                        .add("white noise", components > 1 ? Stroke.DASHED : Stroke.POINTS, Plot.GREY, white)
                        .add("noise as slow", Stroke.POINTS, 1, slow));
    }

    private Html componentTest(double[][] test) {
        return page.card(
                "How many components are shared",
                "A component counts if it beats data that keep each subject's autocorrelation but share nothing.",
                Plot.overIndices(test[0].length)
                        .axes("rank", "eigenvalue")
                        .legend()
                        .add("observed", Stroke.JOINED, 0, test[0])
                        .add("chance", Stroke.DASHED, 1, test[1]));
    }

    private Html pairs(double[][] radians, int components) {
        for (int a = 0; a < components; a++) {
            for (int b = 0; b < components; b++) {
                radians[a][b] = a == b ? Double.NaN : Math.min(Math.toDegrees(radians[a][b]), 45);
            }
        }
        HeatMap map = new HeatMap("degrees", Words.indices(components), Words.indices(components), radians);
        double[][] flagged = fit.table("pair_flagged").orElse(new double[components][components]);
        for (int cell = 0; cell < components * components; cell++) {
            if (flagged[cell / components][cell % components] != 0) {
                map.mark(cell / components, cell % components);
            }
        }
        return page.card(
                "Can two components be told apart?",
                "The standard error of the angle between each two, up to 45°. Framed pairs may be mixtures, and theirs is only a lower bound.",
                map);
    }

    private Html stability(double[] scores) {
        return page.card(
                "Stability",
                "How well each component comes back when blocks of time are resampled; 1 is unchanged.",
                Plot.overIndices(scores.length)
                        .axes("component", "stability")
                        .add("stability", Stroke.BARS, 0, scores));
    }

    private Html shrinkage(double[][] scores) {
        Integer[] order = new Integer[scores[0].length];
        Arrays.setAll(order, k -> k);
        Arrays.sort(order, (k, l) -> Double.compare(scores[0][k], scores[0][l]));
        return page.card(
                "Choice of shrinkage",
                "Cross-validation inside the training data chose a strength of " + fit.setting("shrinkage") + ".",
                Plot.over(Arrays.stream(order).mapToDouble(k -> scores[0][k]).toArray())
                        .axes("strength", "left-out R²")
                        .add(
                                "R²",
                                Stroke.JOINED,
                                0,
                                Arrays.stream(order)
                                        .mapToDouble(k -> scores[1][k])
                                        .toArray()));
    }
}
