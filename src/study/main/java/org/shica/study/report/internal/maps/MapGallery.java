package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.shica.study.report.internal.page.Chart;
import org.shica.study.report.internal.page.Packed;
import org.shica.study.report.internal.page.Words;

/** The maps on a page: the group's, then those of as many single subjects as there is room for. */
public final class MapGallery {
    /** In letters of the page. */
    private static final int ROOM = 3_000_000;

    private final int components;
    private final GroupMaps group;
    private final List<Map<String, Object>> layouts = new ArrayList<>();
    private final List<Map<String, Object>> sets = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private long letters;
    private int subjects;

    private record MapChart(int component) implements Chart {
        @Override
        public Map<String, Object> spec() {
            return Map.of("kind", "map", "component", component);
        }
    }

    /** Lays out the leading components. */
    public MapGallery(ViewMaps views, int components) {
        this.components = components;
        group = new GroupMaps(views);
        if (group.members() > 1) {
            add("the group (mean of " + Words.count(group.members(), "subject") + ")", "group", group.mean());
        }
        List<String> viewNames = views.shortNames();
        for (; subjects < viewNames.size() && letters < ROOM; subjects++) {
            add(viewNames.get(subjects), viewNames.get(subjects), views.of(subjects));
        }
    }

    /** Returns the chart that shows one component's map, of whoever the reader has chosen. */
    public static Chart chart(int component) {
        return new MapChart(component);
    }

    /** Returns whose maps there are, in order. */
    public List<String> names() {
        return List.copyOf(names);
    }

    /** Returns how many single subjects there was room for. */
    public int subjects() {
        return subjects;
    }

    /** Returns "scalp", "slices" or "bars": what the page opens on. */
    public String style() {
        return String.valueOf(layouts.get(0).get("kind"));
    }

    /** Returns the mean cosine between two subjects' maps of a component, or NaN if their channels differ. */
    public double similarity(int component) {
        return group.similarity(component);
    }

    /** Returns whether the subjects' maps add up to three times the length that random signs would give. */
    public boolean agreeBeyondChance(int component) {
        return 1 + (group.members() - 1) * group.similarity(component) >= 3 * 3;
    }

    /** Returns the Atlas of types.d.ts. */
    public Map<String, Object> toData() {
        return Map.of("layouts", layouts, "sets", sets);
    }

    private void add(String name, String shortName, SpatialMaps maps) {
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
            map.put("levels", Packed.levels(values));
            map.put("peak", (float) Packed.peak(values));
            drawn.add(map);
            letters += map.toString().length();
        }
        names.add(name);
        sets.add(Map.of("name", shortName, "layout", layouts.indexOf(drawing), "components", drawn));
    }
}
