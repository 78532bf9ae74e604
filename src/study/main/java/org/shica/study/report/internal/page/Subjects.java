package org.shica.study.report.internal.page;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.study.report.internal.page.Plot.Stroke;

/**
 * The subjects along the x axis of a chart, sorted so that groups stand together.
 *
 * @param names in the model's order
 * @param groups likewise, or empty strings
 */
public record Subjects(List<String> names, List<String> groups) {
    /** More groups than this get one colour. */
    private static final int MAX_GROUPS = 4;

    /** Returns subjects who are in no groups. */
    public static Subjects of(List<String> names) {
        return new Subjects(names, Collections.nCopies(names.size(), ""));
    }

    /** Returns a bar for each subject, in the colour of their group. */
    public Plot bars(String axis, IntToDoubleFunction valueOf) {
        List<Integer> order = order();
        List<String> levels = order.stream().map(groups::get).distinct().toList();
        if (levels.size() == 1 || levels.size() > MAX_GROUPS) {
            double[] values = order.stream().mapToDouble(valueOf::applyAsDouble).toArray();
            return Plot.over(labels()).axes("", axis).add(axis, Stroke.BARS, 0, values);
        }
        Plot plot = Plot.over(order.stream().map(names::get).toList())
                .axes("", axis)
                .legend();
        for (String level : levels) {
            double[] values = order.stream()
                    .mapToDouble(i -> groups.get(i).equals(level) ? valueOf.applyAsDouble(i) : Double.NaN)
                    .toArray();
            plot.add(level.isEmpty() ? "unknown" : level, Stroke.BARS, levels.indexOf(level), values);
        }
        return plot;
    }

    /** Returns a column for each subject and a row for some components, from a table of subjects × all components. */
    public HeatMap table(String label, List<Integer> components, double[][] table) {
        return HeatMap.ofComponents(
                label, labels(), components, order().stream().map(i -> table[i]).toArray(double[][]::new));
    }

    private List<Integer> order() {
        return IntStream.range(0, names.size())
                .boxed()
                .sorted(Comparator.comparing(groups::get, NaturalOrder::compare))
                .toList();
    }

    private List<String> labels() {
        return order().stream()
                .map(i -> (names.get(i) + " " + groups.get(i)).strip())
                .toList();
    }
}
