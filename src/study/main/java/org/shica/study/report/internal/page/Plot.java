package org.shica.study.report.internal.page;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Lines, bands, points or bars over one x axis. NaN leaves a gap. */
public final class Plot implements Chart {
    /** The colour of what a series is compared with. Other colours count from 0. */
    public static final int GREY = -1;

    private final Map<String, Object> spec = new LinkedHashMap<>();
    private final List<Map<String, Object>> series = new ArrayList<>();

    /** How a series is drawn. */
    public enum Stroke {
        LINE,
        DASHED,
        POINTS,
        JOINED,
        BARS
    }

    private Plot(double start, double step, int count) {
        spec.putAll(Map.of("kind", "plot", "start", start, "step", step, "count", count, "series", series));
        axes("", "").height(210);
    }

    /** Starts a plot over evenly spaced x. */
    public static Plot over(double start, double step, int count) {
        return new Plot(start, step, count);
    }

    /** Starts a plot over 0, 1, 2 and so on. */
    public static Plot overIndices(int count) {
        return new Plot(0, 1, count).set("wholeX", true);
    }

    /** Starts a plot over rising x. */
    public static Plot over(double[] x) {
        return new Plot(0, 1, x.length).set("x", Packed.floats(x));
    }

    /** Starts a plot with one place for each name. */
    public static Plot over(List<String> names) {
        return overIndices(names.size()).set("ticks", names);
    }

    /** Names the axes. */
    public Plot axes(String x, String y) {
        return set("xLabel", x).set("yLabel", y);
    }

    /** Puts the x axis's ticks on whole numbers. */
    public Plot wholeX() {
        return set("wholeX", true);
    }

    /** Makes the y axis logarithmic. Values that are not positive become gaps. */
    public Plot logY() {
        return set("logY", true);
    }

    /** Lists the series under the plot. */
    public Plot legend() {
        return set("legend", true);
    }

    /** Sets the height in CSS pixels. */
    public Plot height(int pixels) {
        return set("height", pixels);
    }

    /** Lets the plot zoom together with the other plots of this group. */
    public Plot linked(String group) {
        return set("link", group);
    }

    /** Opens the plot on a stretch of its x axis. */
    public Plot window(double from, double to) {
        return set("window", List.of(from, to));
    }

    /** Keeps the plot whole. It marks what the linked plots show, and dragging over it takes them there. */
    public Plot overview() {
        return set("overview", true);
    }

    /** Sets what is drawn instead when the view reaches past the last point. */
    public Plot beyond(Plot coarser) {
        return set("beyond", coarser.spec());
    }

    /** Draws the lines x = 0 and y = 0. */
    public Plot origin() {
        return set("origin", true);
    }

    /** Marks the page's run borders and events on the x axis, which must be the recording's time. */
    public Plot timed() {
        return set("timed", true);
    }

    /** Adds a series. */
    public Plot add(String label, Stroke stroke, int colour, double[] y) {
        newSeries(label, stroke, colour).put("y", Packed.floats(y));
        return this;
    }

    /** Shades a band around the series that was added last. */
    public Plot band(double[] low, double[] high) {
        series.get(series.size() - 1).putAll(Map.of("low", Packed.floats(low), "high", Packed.floats(high)));
        return this;
    }

    /** Adds a band with no line in it. */
    public Plot envelope(double[] low, double[] high) {
        newSeries("", Stroke.LINE, 0);
        return band(low, high);
    }

    @Override
    public Map<String, Object> spec() {
        return spec;
    }

    private Map<String, Object> newSeries(String label, Stroke stroke, int colour) {
        Map<String, Object> added = new LinkedHashMap<>(
                Map.of("label", label, "stroke", stroke.name().toLowerCase(Locale.ROOT), "colour", colour));
        series.add(added);
        return added;
    }

    private Plot set(String key, Object value) {
        spec.put(key, value);
        return this;
    }
}
