package org.shica.study.report.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.ComponentQuality;
import org.shica.Evidence;
import org.shica.internal.plan.Settings;
import org.shica.study.report.internal.page.HeatMap;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Plot;
import org.shica.study.report.internal.page.Plot.Stroke;

/** The evidence for the components: eigenvalues, the test of their number, their separation and their stability. */
record EvidenceSection(Page page, FitFacts fit) {
    void add(int components) {
        List<Html> cards = new ArrayList<>();
        fit.table(Evidence.EIGENVALUES).ifPresent(table -> cards.add(eigenvalues(table[0])));
        agreement(components).ifPresent(cards::add);
        fit.table(Evidence.COMPONENT_TEST).ifPresent(table -> cards.add(componentTest(table)));
        List<Integer> compared = compared(components);
        fit.table(Evidence.PAIR_STANDARD_ERROR)
                .filter(table -> compared.size() > 1)
                .ifPresent(table -> cards.add(pairs(table, compared)));
        fit.table(Evidence.STABILITY).ifPresent(table -> cards.add(stability(table[0])));
        fit.table(Evidence.SHRINKAGE_SCORES).ifPresent(table -> cards.add(shrinkage(table)));
        if (!cards.isEmpty()) {
            page.section("Evidence", Html.div("columns", cards.toArray()));
        }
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

    private Optional<Html> agreement(int components) {
        double[] correlations = fit.diagnostics().componentQuality().stream()
                .limit(components)
                .mapToDouble(ComponentQuality::heldOutCorrelation)
                .toArray();
        return Arrays.stream(correlations).noneMatch(Double::isFinite)
                ? Optional.empty()
                : Optional.of(page.card(
                        "Agreement between subjects",
                        "The correlation of a subject's component with the others' mean, on time that the fit has not"
                                + " seen.",
                        Plot.overIndices(components)
                                .axes("component", "held-out correlation")
                                .add("correlation", Stroke.BARS, 0, correlations)));
    }

    private Html componentTest(double[][] test) {
        return page.card(
                "How many components are shared",
                "A component counts if the subjects agree on it in held-out time more than when they are shifted.",
                Plot.overIndices(test[0].length)
                        .axes("rank", "score")
                        .legend()
                        .add("observed", Stroke.JOINED, 0, test[0])
                        .add("chance", Stroke.DASHED, 1, test[1]));
    }

    /** Returns the components that are in view, with those that they are blended with. */
    private List<Integer> compared(int components) {
        return fit.summary().cards(components).inView().stream()
                .flatMap(a -> Stream.concat(
                        Stream.of(a),
                        fit.summary().quality(a).stream().flatMap(quality -> quality.blendsWith().stream())))
                .distinct()
                .sorted()
                .toList();
    }

    private Html pairs(double[][] radians, List<Integer> components) {
        double[][] degrees = components.stream()
                .map(a -> IntStream.range(0, radians.length)
                        .mapToDouble(b -> a == b ? Double.NaN : Math.min(Math.toDegrees(radians[a][b]), 45))
                        .toArray())
                .toArray(double[][]::new);
        List<String> columns = components.stream().map(String::valueOf).toList();
        HeatMap map = HeatMap.ofComponents("standard error (degrees)", columns, components, degrees);
        double[][] flagged = fit.table(Evidence.PAIR_FLAGGED).orElse(new double[radians.length][radians.length]);
        for (int column = 0; column < components.size(); column++) {
            for (int row = 0; row < components.size(); row++) {
                if (flagged[components.get(column)][components.get(row)] != 0) {
                    map.mark(column, row);
                }
            }
        }
        return page.card(
                "Can two components be told apart?",
                "The standard error of the angle between each two, up to 45°. Framed pairs may be blended, and theirs"
                        + " is only a lower bound.",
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
                "Cross-validation inside the training data chose a strength of "
                        + fit.settings().get(Settings.SHRINKAGE) + ".",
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
