package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/**
 * The events of one recording that could tell its time. All times are in seconds.
 *
 * @param times by the events' names, rising, from the anchor or else from the first sample
 * @param duration from there to the recording's end
 * @param interval from one sample to the next
 */
record Marks(Map<String, double[]> times, double duration, double interval) {
    /** What BrainVision and most stimulus programs call a subject's own acts. */
    private static final Pattern RESPONSE = Pattern.compile("(?i)(?<![a-z])(resp|button|key|press|click)");

    /**
     * A trigger may be off by a frame of the screen, or by a sample at the event and at the anchor. People's reactions
     * scatter more widely. The events of slow recordings come from a log, which is finer than their samples.
     */
    private static final double MIN_TOLERANCE = 0.025;

    private static final double TOLERANCE_IN_SAMPLES = 3;
    private static final double MAX_TOLERANCE = 0.1;

    /** Marks this many tolerances apart are met by at most half of all times, so that a match is evidence. */
    private static final int SPACING = 4;

    /** Takes the events of the segment that holds {@code anchor}, a position. Of a burst, only the first counts. */
    static Marks of(Timeline timeline, double anchor) {
        double interval = 1 / timeline.samplingRate();
        long[] borders = timeline.borders();
        long from = Arrays.stream(borders).filter(at -> at <= anchor).max().orElse(0);
        long to = Arrays.stream(borders).filter(at -> at > anchor).min().orElse(timeline.samples());
        Map<String, List<Double>> all = new TreeMap<>();
        for (Event event : timeline.events()) {
            if (event.onset() >= from
                    && event.onset() <= (double) to
                    && !GapRules.marksGap(event)
                    && !RESPONSE.matcher(event.name()).find()) {
                all.computeIfAbsent(event.name(), name -> new ArrayList<>()).add((event.onset() - anchor) * interval);
            }
        }
        Map<String, double[]> times = new TreeMap<>();
        all.forEach((name, own) -> times.put(name, apart(own, spacing(interval))));
        times.values().removeIf(own -> own.length == 0);
        return new Marks(times, ((double) to - anchor) * interval, interval);
    }

    static Marks read(JsonObject saved) {
        Map<String, double[]> times = new TreeMap<>();
        JsonObject events = saved.object("events");
        events.map().keySet().forEach(name -> times.put(name, events.numbers(name)));
        return new Marks(times, saved.number("duration"), saved.number("interval"));
    }

    Map<String, @Nullable Object> saved() {
        return Json.object("events", times, "duration", duration, "interval", interval);
    }

    /** Returns how far apart two recordings may have the same moment, if the coarser has this interval. */
    static double tolerance(double interval) {
        return Math.min(MAX_TOLERANCE, Math.max(MIN_TOLERANCE, TOLERANCE_IN_SAMPLES * interval));
    }

    /** Returns the least time between two marks of one name, and between time 0 and any mark. */
    static double spacing(double interval) {
        return SPACING * tolerance(interval);
    }

    double[] named(String name) {
        return times.getOrDefault(name, new double[0]);
    }

    DoubleStream all() {
        return times.values().stream().flatMapToDouble(Arrays::stream);
    }

    Marks only(Predicate<String> names) {
        Map<String, double[]> kept = new TreeMap<>(times);
        kept.keySet().removeIf(names.negate());
        return new Marks(kept, duration, interval);
    }

    /** Time 0 is the same for everyone by definition, so what lies there says nothing. */
    private static double[] apart(List<Double> times, double gap) {
        DoubleStream.Builder kept = DoubleStream.builder();
        double previous = Double.NEGATIVE_INFINITY;
        for (double time : times) {
            if (time - previous > gap && Math.abs(time) > gap) {
                kept.add(time);
            }
            previous = time;
        }
        return kept.build().toArray();
    }
}
