package org.shica.formats.internal.eeg;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.shica.Timeline.Event;
import org.shica.Timeline.Span;
import org.shica.formats.internal.signal.Timing;

/** The places where a continuous file jumps in time. A jump of known length is a pause, and any other ends a run. */
final class Breaks {
    private final long stored;
    private final double rate;
    /** The samples lost before a stored sample; NaN if unknown. */
    private final NavigableMap<Long, Double> lost = new TreeMap<>();

    Breaks(long stored, double rate) {
        this.stored = stored;
        this.rate = rate;
    }

    /** Notes that some samples, NaN if unknown, were lost before a stored one. */
    void add(long before, double samples) {
        if (samples != 0) {
            double known = samples > 0 && samples < Integer.MAX_VALUE ? Math.rint(samples) : Double.NaN;
            lost.merge(Math.max(0, Math.min(stored, before)), known, Double::sum);
        }
    }

    /** Returns the timing, with events whose onsets were given in stored samples. */
    Timing timing(List<Event> events) {
        List<Span> pauses = new ArrayList<>();
        List<Long> borders = new ArrayList<>();
        NavigableMap<Double, Long> shifts = new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, 0L));
        long shift = 0;
        for (Map.Entry<Long, Double> jump : lost.entrySet()) {
            long at = jump.getKey() + shift;
            if (jump.getValue().isNaN()) {
                borders.add(at);
            } else {
                pauses.add(new Span(at, at + jump.getValue().longValue()));
                shift += jump.getValue().longValue();
                shifts.put(jump.getKey() - 0.5, shift);
            }
        }
        Timing paused = Timing.continuous(stored, rate).withPauses(pauses);
        return paused.with(paused.timeline().withRunsAt(borders))
                .withEvents(events.stream()
                        .map(event -> event.shifted(
                                shifts.floorEntry(event.onset()).getValue().doubleValue()))
                        .toList());
    }
}
