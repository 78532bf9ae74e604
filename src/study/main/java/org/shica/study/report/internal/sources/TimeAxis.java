package org.shica.study.report.internal.sources;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.study.report.internal.page.Packed;
import org.shica.study.report.internal.page.Plot;

/** The x axis of time courses: seconds from the recording's true start, or samples if its rate is unknown. */
public record TimeAxis(Timeline timeline) {
    private static final int MAX_KINDS = 6;
    private static final int MAX_EVENTS = 10_000;

    /** Returns an empty plot whose points are so many samples apart, from the first sample on. */
    public Plot plot(long samplesPerPoint, int points, String yLabel) {
        return plotFrom(placeOf(0), samplesPerPoint, points, yLabel).timed();
    }

    /** Does the same from a time of one's own, and without the runs and events. */
    public Plot plotFrom(double start, long samplesPerPoint, int points, String yLabel) {
        Plot plot = Plot.over(start, (double) samplesPerPoint / rate(), points);
        return timeline.hasRate()
                ? plot.axes("time (s)", yLabel)
                : plot.axes("sample", yLabel).wholeX();
    }

    /** Returns the samples in a unit of the axis. */
    public double rate() {
        return timeline.hasRate() ? timeline.samplingRate() : 1;
    }

    /** Returns the kinds of events that there is no room for. */
    public List<String> eventsLeftOut() {
        return timeline.events().stream()
                .map(Event::name)
                .distinct()
                .filter(Predicate.not(shownEvents()::containsKey))
                .toList();
    }

    /** Returns the Timeline of types.d.ts. */
    public Map<String, Object> toData() {
        List<Segment> segments = timeline.segments();
        boolean epochs = segments.size() > timeline.runs().size();
        long[] borders = timeline.borders();
        List<String> names = new ArrayList<>();
        for (Segment segment : segments) {
            names.add(
                    segment.condition().isEmpty()
                            ? (epochs ? "epoch " : "run ") + (names.size() + 1)
                            : segment.condition());
        }
        List<Map<String, Object>> events = new ArrayList<>();
        shownEvents()
                .forEach((name, kind) -> events.add(Map.of(
                        "name", name,
                        "onsets",
                                Packed.floats(kind.stream()
                                        .mapToDouble(event -> placeOf(event.onset()))
                                        .toArray()),
                        "ends",
                                Packed.floats(kind.stream()
                                        .mapToDouble(event -> placeOf(event.onset() + event.duration()))
                                        .toArray()))));
        return Map.of(
                "names",
                names,
                "places",
                Arrays.stream(borders, 0, segments.size())
                        .mapToDouble(border -> placeOf((double) border))
                        .toArray(),
                "starts",
                segments.stream()
                        .mapToDouble(segment -> timeline.hasRate() ? segment.start() : 0)
                        .toArray(),
                "restarts",
                timeline.hasRate() && (epochs || segments.stream().anyMatch(segment -> segment.start() != 0)),
                "events",
                events);
    }

    private Map<String, List<Event>> shownEvents() {
        Map<String, List<Event>> kinds = new LinkedHashMap<>();
        timeline.events()
                .forEach(event -> kinds.computeIfAbsent(event.name(), name -> new ArrayList<>())
                        .add(event));
        Map<String, List<Event>> shown = new TreeMap<>();
        kinds.entrySet().stream()
                .filter(kind -> kind.getValue().size() <= MAX_EVENTS)
                .sorted(Comparator.comparingInt(kind -> -kind.getValue().size()))
                .limit(MAX_KINDS)
                .forEach(kind -> shown.put(kind.getKey(), kind.getValue()));
        return shown;
    }

    /** Returns where a position, in samples, lies on the axis. */
    public double placeOf(double position) {
        return (timeline.hasRate() ? timeline.segments().get(0).start() : 0) + position / rate();
    }
}
