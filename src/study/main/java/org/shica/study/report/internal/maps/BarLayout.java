package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One bar for each channel or, where there are too many, for the strongest of each run of channels. */
final class BarLayout implements MapLayout {
    private static final int MAX_BARS = 400;

    /** Up to here every bar is named, and beyond it the strongest channels. */
    private static final int MAX_NAMED = 16;

    private static final int STRONGEST = 8;

    private static final Predicate<String> NUMBER = Pattern.compile("\\d{1,9}").asMatchPredicate();

    private final SpatialMaps maps;
    private final int channelsPerBar;
    private final List<String> names = new ArrayList<>();

    /** The channel at each place. */
    private final int[] order;

    BarLayout(SpatialMaps maps) {
        this.maps = maps;
        int channels = maps.weights().length;
        order = order(maps);
        channelsPerBar = (channels + MAX_BARS - 1) / MAX_BARS;
        for (int first = 0; first < channels; first += channelsPerBar) {
            int last = Math.min(first + channelsPerBar, channels) - 1;
            names.add(maps.name(order[first]) + (last == first ? "" : "–" + maps.name(order[last])));
        }
    }

    @Override
    public Map<String, Object> toData() {
        return Map.of("kind", "bars", "names", names);
    }

    @Override
    public double[] pick(int component) {
        double[] bars = new double[names.size()];
        for (int place = 0; place < order.length; place++) {
            double weight = weight(order[place], component);
            if (Math.abs(weight) > Math.abs(bars[place / channelsPerBar])) {
                bars[place / channelsPerBar] = weight;
            }
        }
        return bars;
    }

    @Override
    public Map<String, Object> details(int component) {
        return names.size() <= MAX_NAMED ? Map.of() : Map.of("strongest", strongest(component));
    }

    /** Returns the name and the value of the channels that are largest in magnitude, the largest first. */
    List<List<Object>> strongest(int component) {
        List<Integer> leaders = new ArrayList<>();
        double least = -1;
        for (int channel = 0; channel < order.length; channel++) {
            if (Math.abs(weight(channel, component)) > least) {
                leaders.add(channel);
                leaders.sort(Comparator.comparingDouble(leader -> -Math.abs(weight(leader, component))));
                if (leaders.size() > STRONGEST) {
                    leaders.remove(STRONGEST);
                    least = Math.abs(weight(leaders.get(STRONGEST - 1), component));
                }
            }
        }
        return leaders.stream()
                .map(channel -> List.<Object>of(maps.name(channel), (float) weight(channel, component)))
                .toList();
    }

    private double weight(int channel, int component) {
        return maps.weights()[channel][component];
    }

    /** Numbered parcels go by their numbers, though a group lists those last that its first subject lacks. */
    private static int[] order(SpatialMaps maps) {
        IntStream channels = IntStream.range(0, maps.weights().length);
        return maps.names().isEmpty() || !maps.names().stream().allMatch(NUMBER)
                ? channels.toArray()
                : channels.boxed()
                        .sorted(Comparator.comparingInt(channel -> Integer.parseInt(maps.name(channel))))
                        .mapToInt(Integer::intValue)
                        .toArray();
    }
}
