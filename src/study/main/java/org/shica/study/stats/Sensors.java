package org.shica.study.stats;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.ViewInfo;
import org.shica.study.report.internal.page.Unit;

/**
 * The channels on which one subject's amplitudes are measured. Channels of several units have no common length.
 *
 * @param unit empty if it is unknown
 */
record Sensors(int[] channels, String unit) {
    /**
     * Chooses one type for the study: that which most subjects have, and then that with most channels. A subject who lacks
     * it takes the next.
     *
     * @param units each view's, as its description lists them
     */
    static List<Sensors> of(List<ViewInfo> views, List<String> units) {
        Map<String, Long> counts = views.stream()
                .flatMap(view -> view.channelTypes().stream())
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
        List<String> preferred = counts.keySet().stream()
                .sorted(Comparator.comparingLong((String type) -> -views.stream()
                                .filter(view -> view.channelTypes().contains(type))
                                .count())
                        .thenComparingLong(type -> -counts.getOrDefault(type, 0L))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
        return IntStream.range(0, views.size())
                .mapToObj(i -> of(views.get(i), List.of(units.get(i).split(", *", -1)), preferred))
                .toList();
    }

    private static Sensors of(ViewInfo view, List<String> listed, List<String> preferred) {
        List<String> types = view.channelTypes();
        IntStream all = IntStream.range(0, view.channels());
        if (types.isEmpty() || (listed.size() == 1 && !listed.get(0).isEmpty())) {
            return new Sensors(all.toArray(), listed.size() == 1 ? listed.get(0) : "");
        }
        String type = preferred.stream().filter(types::contains).findFirst().orElseThrow();
        String unit = Unit.ofSensor(type);
        return new Sensors(all.filter(c -> types.get(c).equals(type)).toArray(), listed.contains(unit) ? unit : "");
    }
}
