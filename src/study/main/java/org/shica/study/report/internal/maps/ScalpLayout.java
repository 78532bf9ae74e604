package org.shica.study.report.internal.maps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.internal.data.ChannelNames;
import org.shica.study.report.internal.page.Packed;

/**
 * Sensors of one type on a head seen from above, placed by the file or else by their standard names. Planar
 * gradiometers come two to a place, and their signs depend on how they are turned, so a pair is drawn by its size.
 */
final class ScalpLayout implements MapLayout {
    private static final int MIN_SENSORS = 8;
    private static final int MAX_SENSORS = 512;

    private final SpatialMaps maps;
    private final Map<List<Double>, List<Integer>> placed = new LinkedHashMap<>();
    private final List<Integer> unplaced = new ArrayList<>();
    private final boolean paired;

    private ScalpLayout(SpatialMaps maps, boolean byName) {
        this.maps = maps;
        List<String> canonical = ChannelNames.canonical(maps.names());
        for (int channel = 0; channel < maps.weights().length; channel++) {
            if (maps.isUsed(channel)) {
                place(
                        channel,
                        byName
                                ? TenTen.position(canonical.get(channel)).orElse(new double[3])
                                : maps.position(channel));
            }
        }
        paired = placed.values().stream().anyMatch(channels -> channels.size() > 1);
    }

    /** Returns a layout if most sensors have a place. */
    static Optional<ScalpLayout> of(SpatialMaps maps) {
        if (maps.names().isEmpty() || !SensorTypes.ON_SCALP.contains(maps.type(0))) {
            return Optional.empty();
        }
        return Stream.of(false, true)
                .map(byName -> new ScalpLayout(maps, byName))
                .filter(ScalpLayout::isDrawable)
                .findFirst();
    }

    @Override
    public Map<String, Object> toData() {
        double[][] flat = HeadProjection.flatten(placed.keySet().stream()
                .map(place -> new double[] {place.get(0), place.get(1), place.get(2)})
                .toList());
        List<String> names = sites().map(site -> site.stream().map(maps::name).collect(Collectors.joining(" + ")))
                .toList();
        return Map.ofEntries(
                Map.entry("kind", "scalp"),
                Map.entry("x", Packed.floats(flat[0])),
                Map.entry("y", Packed.floats(flat[1])),
                Map.entry("names", names),
                Map.entry("type", maps.type(0)),
                Map.entry("pairs", !paired ? "" : isStatistic() ? "larger magnitude" : "RMS"));
    }

    @Override
    public double[] pick(int component) {
        return sites().mapToDouble(site -> valueOf(site, component)).toArray();
    }

    /** The scale is that of what is drawn, so that a loud channel without a place cannot bleach the map. */
    @Override
    public Map<String, Object> details(int component) {
        double[] values = pick(component);
        double[] drawn = Arrays.copyOf(values, placed.size());
        return Map.of("peak", (float) Packed.peak(drawn), "leaders", List.of(leaderOf(values), leaderOf(drawn)));
    }

    private static int leaderOf(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(values[k])))
                .orElseThrow();
    }

    /** Returns the channels of each place, and then each channel that has none. */
    private Stream<List<Integer>> sites() {
        return Stream.concat(placed.values().stream(), unplaced.stream().map(List::of));
    }

    private double valueOf(List<Integer> site, int component) {
        if (!paired) {
            return maps.weights()[site.get(0)][component];
        }
        DoubleSummaryStatistics squares = site.stream()
                .mapToDouble(channel -> Math.pow(maps.weights()[channel][component], 2))
                .summaryStatistics();
        return Math.sqrt(isStatistic() ? squares.getMax() : squares.getAverage());
    }

    /** A statistic's threshold holds for single channels, and not for a mean of two. */
    private boolean isStatistic() {
        return maps.unit().isEmpty();
    }

    /** Files mark an unknown place by NaN or by the origin. */
    private void place(int channel, double[] place) {
        List<Double> key = List.of(place[0], place[1], place[2]);
        boolean known = Math.abs(place[0]) + Math.abs(place[1]) + Math.abs(place[2]) > 0;
        if (known && (maps.type(channel).equals("grad") || !placed.containsKey(key))) {
            placed.computeIfAbsent(key, unused -> new ArrayList<>()).add(channel);
        } else {
            unplaced.add(channel);
        }
    }

    private boolean isDrawable() {
        int places = placed.size();
        return places >= MIN_SENSORS && places <= MAX_SENSORS && places > 0.6 * (places + unplaced.size());
    }
}
