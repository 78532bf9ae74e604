package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Spans;
import org.shica.internal.data.Stretches;
import org.shica.internal.reduction.SharedCount;

/**
 * The parts of a recording that are held out in turn. Each takes an equal share of every condition: the filters of two
 * folds differ in their gain, alike in all subjects, and that would pass for a difference between conditions.
 */
final class TimeFolds {
    private TimeFolds() {}

    static List<List<Span>> of(Timeline timeline) {
        Collection<List<Span>> conditions = conditions(timeline);
        return IntStream.range(0, Folds.COUNT)
                .mapToObj(fold -> Spans.joined(conditions.stream()
                        .map(Stretches::of)
                        .flatMap(all ->
                                all.select(Stretches.of(List.of(new Folds(all.samples()).span(fold)))).spans().stream())
                        .toList()))
                .toList();
    }

    /** Many stimuli with few repetitions are taken as one recording, lest the same latencies be held out of them all. */
    private static Collection<List<Span>> conditions(Timeline timeline) {
        long[] borders = timeline.borders();
        Map<String, List<Span>> spans = new LinkedHashMap<>();
        for (int s = 0; s + 1 < borders.length; s++) {
            spans.computeIfAbsent(timeline.segments().get(s).condition(), name -> new ArrayList<>())
                    .add(new Span(borders[s], borders[s + 1]));
        }
        return SharedCount.isBrief(timeline) || timeline.segments().size() >= Folds.COUNT * spans.size()
                ? spans.values()
                : List.of(List.of(new Span(0, timeline.samples())));
    }
}
