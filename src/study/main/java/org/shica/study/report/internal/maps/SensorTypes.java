package org.shica.study.report.internal.maps;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Unit;

/** Parts maps by the type of sensor, since teslas and volts have no common scale, and gives each its customary unit. */
final class SensorTypes {
    /** Those that can be drawn on a scalp, in the order of preference. The empty type is that of a file which names none. */
    static final List<String> ON_SCALP = List.of("eeg", "mag", "grad", "");

    private static final Map<String, String> TITLES =
            Map.of("eeg", "EEG", "mag", "magnetometers", "grad", "gradiometers", "", "other channels");

    private SensorTypes() {}

    /** Returns maps of one type each. */
    static List<SpatialMaps> split(SpatialMaps maps) {
        List<String> types = IntStream.range(0, maps.types().size())
                .filter(maps::isUsed)
                .mapToObj(maps::type)
                .distinct()
                .sorted(Comparator.comparingInt(
                        type -> ON_SCALP.contains(type) ? ON_SCALP.indexOf(type) : ON_SCALP.size()))
                .toList();
        return maps.space() instanceof Space.Channels && !types.isEmpty()
                ? types.stream().map(type -> inCustomaryUnit(only(type, maps))).toList()
                : List.of(inCustomaryUnit(maps));
    }

    static String titleOf(String type) {
        return TITLES.getOrDefault(type, type);
    }

    private static SpatialMaps only(String type, SpatialMaps maps) {
        List<Integer> kept = IntStream.range(0, maps.weights().length)
                .filter(channel -> maps.type(channel).equals(type))
                .boxed()
                .toList();
        Space space = new Space.Channels(
                kept.size(),
                kept.stream().map(maps::name).toList(),
                kept.stream().map(maps::position).toArray(double[][]::new));
        return new SpatialMaps(
                space,
                kept.stream().map(maps::type).toList(),
                kept.stream().map(channel -> maps.weights()[channel]).toArray(double[][]::new),
                kept.stream().mapToDouble(channel -> maps.levels()[channel]).toArray(),
                maps.unit());
    }

    private static SpatialMaps inCustomaryUnit(SpatialMaps maps) {
        List<String> listed = List.of(maps.unit().split(", ", -1));
        String own = listed.size() == 1 ? maps.unit() : Unit.ofSensor(maps.type(0));
        Unit unit = Unit.customary(listed.contains(own) ? own : Unit.ARBITRARY);
        double[][] weights = Arrays.stream(maps.weights()).map(unit::convert).toArray(double[][]::new);
        return new SpatialMaps(maps.space(), maps.types(), weights, maps.levels(), unit.name());
    }
}
