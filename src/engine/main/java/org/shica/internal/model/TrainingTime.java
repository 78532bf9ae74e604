package org.shica.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;

/** When the training samples were taken. */
public final class TrainingTime {
    private TrainingTime() {}

    /** Takes what views of one length have in common, and their rate and starts from the first that has a rate. */
    public static Timeline sharedBy(List<Timeline> views) {
        Timeline leader = views.stream().filter(Timeline::hasRate).findFirst().orElse(views.get(0));
        List<Event> events = views.stream()
                .map(Timeline::events)
                .filter(own -> !own.isEmpty())
                .reduce(TrainingTime::common)
                .orElse(List.of());
        List<Span> missing = views.stream()
                .map(Timeline::missing)
                .reduce(TrainingTime::overlap)
                .orElseThrow();
        boolean sameConditions = views.stream()
                        .map(TrainingTime::conditions)
                        .filter(names -> !String.join("", names).isEmpty())
                        .distinct()
                        .count()
                <= 1;
        List<Segment> segments = leader.segments().stream()
                .map(s -> sameConditions ? s : new Segment(s.run(), s.samples(), s.start(), ""))
                .toList();
        return new Timeline(leader.samplingRate(), segments, events, missing);
    }

    private static List<String> conditions(Timeline timeline) {
        return timeline.segments().stream().map(Segment::condition).toList();
    }

    /** Returns the events that the others have too, within a sample. */
    private static List<Event> common(List<Event> events, List<Event> others) {
        Set<Map.Entry<String, Long>> known = others.stream()
                .map(event -> Map.entry(event.name(), Math.round(event.onset())))
                .collect(Collectors.toSet());
        return events.stream()
                .filter(event -> LongStream.rangeClosed(-1, 1)
                        .anyMatch(lag -> known.contains(Map.entry(event.name(), Math.round(event.onset()) + lag))))
                .toList();
    }

    private static List<Span> overlap(List<Span> spans, List<Span> others) {
        List<Span> both = new ArrayList<>();
        for (Span span : spans) {
            others.stream()
                    .map(other -> new Span(Math.max(span.from(), other.from()), Math.min(span.to(), other.to())))
                    .filter(shared -> shared.samples() > 0)
                    .forEach(both::add);
        }
        return both;
    }
}
