package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.study.report.internal.page.Chart;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Packed;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Unit;
import org.shica.study.report.internal.page.Words;

/** The sets of maps on a page, among which the reader chooses. */
public final class MapGallery {
    /** In letters of the page. */
    private static final int ROOM = 3_000_000;

    /** The threshold that slices open with, in percent of their peak, so that their underlay shows. */
    private static final int SLICES_THRESHOLD = 30;

    private final int components;
    private final List<Map<String, Object>> layouts = new ArrayList<>();
    private final List<Map<String, Object>> sets = new ArrayList<>();
    private final Html choices = Html.of("select").with("autocomplete", "off");
    private boolean thresholded;
    private int owners;
    private long letters;

    private record MapChart(int component) implements Chart {
        @Override
        public Map<String, Object> spec() {
            return Map.of("kind", "map", "component", component);
        }
    }

    /** Starts an empty gallery of the leading components. */
    public MapGallery(int components) {
        this.components = components;
    }

    /** Returns the group's maps, then those of as many single subjects as there is room for. */
    public static MapGallery of(GroupMaps group, ViewMaps views, int components) {
        MapGallery gallery = new MapGallery(components);
        if (group.members() > 1) {
            gallery.add(
                    "the group (mean of " + Words.count(group.members(), "subject") + ")", "group", group.mean(), 0);
        }
        List<String> names = views.shortNames();
        for (int i = 0; i < names.size() && gallery.letters < ROOM; i++) {
            gallery.add(names.get(i), names.get(i), views.of(i), 0);
        }
        return gallery;
    }

    /** Returns the chart that shows one component's map, of whoever the reader has chosen. */
    public static Chart chart(int component) {
        return new MapChart(component);
    }

    /** Returns how many sets were added. */
    public int sets() {
        return owners;
    }

    /** Returns "scalp", "slices" or "bars": what the page opens on. */
    public String style() {
        return String.valueOf(layouts.get(0).get("kind"));
    }

    /** Hands a page the Gallery of types.d.ts, and returns the controls for the caller to place. */
    public Html attachTo(Page page) {
        page.attach("gallery", Map.of("layouts", layouts, "sets", sets));
        String opening = Integer.toString(style().equals("slices") && !thresholded ? SLICES_THRESHOLD : 0);
        Html slider = Html.of("input")
                .with("type", "range")
                .with("max", "95")
                .with("step", "5")
                .with("value", opening)
                .with("autocomplete", "off");
        return Html.div(
                "chooser",
                Html.of("label", "Maps of ", choices),
                Html.of("label", "Threshold ", slider, Html.of("span", opening), "% of each map's peak"));
    }

    /**
     * Adds a set of maps, as one choice for each type of sensor.
     *
     * @param shortName stands under each map
     * @param threshold below which nothing is coloured, whatever the reader chooses
     */
    public void add(String name, String shortName, SpatialMaps maps, double threshold) {
        List<SpatialMaps> parts = SensorTypes.split(maps);
        for (SpatialMaps part : parts) {
            choices.add(Html.of("option", parts.size() > 1 ? name + ", " + SensorTypes.titleOf(part.type(0)) : name));
            addOneType(shortName, part, threshold);
        }
        owners++;
        thresholded |= threshold > 0;
    }

    private void addOneType(String shortName, SpatialMaps maps, double threshold) {
        MapLayout layout = MapLayout.suiting(maps);
        Map<String, Object> drawing = layout.toData();
        if (!layouts.contains(drawing)) {
            layouts.add(drawing);
            letters += drawing.toString().length();
        }
        List<Map<String, Object>> drawn = new ArrayList<>();
        for (int a = 0; a < components; a++) {
            double[] values = layout.pick(a);
            Map<String, Object> map = new HashMap<>(layout.details(a));
            map.put("values", Packed.decimals(values));
            map.putIfAbsent("peak", (float) Packed.peak(values));
            if (threshold > 0) {
                map.put("borderline", borderline(values, threshold));
            }
            if (!maps.unit().equals(Unit.ARBITRARY)) {
                map.put("unit", maps.unit());
            }
            drawn.add(map);
            letters += map.toString().length();
        }
        sets.add(Map.of(
                "name", shortName, "layout", layouts.indexOf(drawing), "threshold", threshold, "components", drawn));
    }

    /** Returns the position and value of those that rounding to three digits could carry across the threshold. */
    private static List<List<Number>> borderline(double[] values, double threshold) {
        return IntStream.range(0, values.length)
                .filter(k -> Math.abs(Math.abs(values[k]) - threshold) <= 0.005 * Math.abs(values[k]))
                .mapToObj(k -> List.<Number>of(k, values[k]))
                .toList();
    }
}
