package org.shica.study.report.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A table of numbers as coloured cells. Colours run from 0 to the largest value, unless a scale is set. */
public final class HeatMap implements Chart {

    private final Map<String, Object> spec = new LinkedHashMap<>();
    private final List<Integer> marked = new ArrayList<>();
    private final int width;
    private double least = Double.MAX_VALUE;
    private double most = -Double.MAX_VALUE;

    /**
     * Makes a heat map with a column for each row of a table, since a page is wide and a study has many views.
     *
     * @param label what the colours mean
     * @param table columns × rows; what lies beyond the names is left out, and NaN leaves a cell blank
     */
    public HeatMap(String label, List<String> columns, List<String> rows, double[][] table) {
        width = columns.size();
        double[] values = new double[width * rows.size()];
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = table[cell % width][cell / width];
            if (Double.isFinite(values[cell])) {
                least = Math.min(least, values[cell]);
                most = Math.max(most, values[cell]);
            }
        }
        spec.putAll(Map.of("kind", "heatmap", "label", label, "rows", rows, "columns", columns, "marked", marked));
        spec.put("values", Packed.floats(values));
        scale("linear", 0, most > 0 ? most : 1);
    }

    /** Makes one with a row for each of some components, from a table of columns × all components. */
    public static HeatMap ofComponents(String label, List<String> columns, List<Integer> components, double[][] table) {
        return new HeatMap(
                label,
                columns,
                components.stream().map(a -> "component " + a).toList(),
                Arrays.stream(table)
                        .map(column ->
                                components.stream().mapToDouble(a -> column[a]).toArray())
                        .toArray(double[][]::new));
    }

    /** Colours by the logarithm, over at most two powers of ten around 1, lest one cell wash out the rest. */
    public HeatMap logarithmic() {
        return scale("log", least < 0.1 ? 0.01 : 0.1, most > 10 ? 100 : 10);
    }

    /** Colours negative values blue and positive ones red, in full from the largest value on. */
    public HeatMap signed() {
        double reach = Math.max(most, 0.01);
        return scale("signed", -reach, reach);
    }

    /** Does the same, in full from the largest magnitude on. */
    public HeatMap symmetric() {
        double reach = Math.max(Math.max(most, -least), 0.01);
        return scale("signed", -reach, reach);
    }

    /** Frames a cell. */
    public void mark(int column, int row) {
        marked.add(row * width + column);
    }

    @Override
    public Map<String, Object> spec() {
        return spec;
    }

    private HeatMap scale(String scale, double low, double high) {
        spec.putAll(Map.of("scale", scale, "low", low, "high", high));
        return this;
    }
}
