package org.shica;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.shica.internal.data.Spans;
import org.shica.internal.data.Stretches;

/**
 * When each sample of a view was taken. Positions count samples from 0, over all runs.
 *
 * @param samplingRate in Hz; NaN if unknown
 * @param segments one after another, covering every sample
 * @param events in order of their onsets
 * @param missing the samples that are known to be missing, such as pauses and bad spans, in order and apart. A view
 *     reads as NaN there, and is fitted without them whether or not missing samples are allowed.
 */
public record Timeline(double samplingRate, List<Segment> segments, List<Event> events, List<Span> missing)
        implements Serializable {

    /**
     * Samples that follow one another evenly in time: a continuous run, an evoked response or one epoch.
     *
     * @param run the index of its run, which may have several segments
     * @param start the time of its first sample in seconds, counted from its event if it has one
     * @param condition what was presented; empty if unknown
     */
    public record Segment(int run, long samples, double start, String condition) implements Serializable {
        /** Takes a start of -0 as 0. */
        public Segment {
            start += 0.0;
        }
    }

    /**
     * An annotation, a marker or a trigger.
     *
     * @param onset a position, which may lie between samples
     * @param duration in samples
     */
    public record Event(String name, double onset, double duration) implements Serializable {
        /** Returns this event, some samples later. */
        public Event shifted(double samples) {
            return new Event(name, onset + samples, duration);
        }
    }

    /** The samples from {@code from} up to, but without, {@code to}. */
    public record Span(long from, long to) implements Serializable {
        /** Returns the number of samples. */
        public long samples() {
            return to - from;
        }

        /** Returns this span, some samples later. */
        public Span shifted(long samples) {
            return new Span(from + samples, to + samples);
        }
    }

    /** Sorts the events, and sorts, joins and clips the missing spans. A rate that is not positive is unknown. */
    public Timeline {
        samplingRate = samplingRate > 0 && Double.isFinite(samplingRate) ? samplingRate : Double.NaN;
        segments = List.copyOf(segments);
        long samples = 0;
        int run = -1;
        for (Segment segment : segments) {
            boolean inOrder = segment.run == run + 1 || (segment.run == run && run >= 0);
            if (segment.samples < 1 || !Double.isFinite(segment.start) || !inOrder) {
                throw new InvalidInputException(
                        segment + " cannot be. Give each segment samples and a finite start, and count runs from 0.");
            }
            run = segment.run;
            samples += segment.samples;
        }
        if (samples == 0) {
            throw new InvalidInputException("A timeline needs at least one segment.");
        }
        events =
                events.stream().sorted(Comparator.comparingDouble(Event::onset)).toList();
        long length = samples;
        missing = Spans.joined(missing.stream()
                .map(span -> new Span(Math.max(0, span.from), Math.min(length, span.to)))
                .toList());
    }

    /** Describes runs of these lengths, which each start at 0, at an unknown rate. */
    public static Timeline ofRuns(List<Long> lengths) {
        List<Segment> segments = new ArrayList<>();
        for (long length : lengths) {
            segments.add(new Segment(segments.size(), length, 0, ""));
        }
        return new Timeline(Double.NaN, segments, List.of(), List.of());
    }

    /** Puts timelines one after another, each with runs of its own, at the first one's rate. */
    public static Timeline join(List<Timeline> parts) {
        List<Segment> segments = new ArrayList<>();
        List<Event> events = new ArrayList<>();
        List<Span> missing = new ArrayList<>();
        long before = 0;
        for (Timeline part : parts) {
            long shift = before;
            int runs = segments.isEmpty() ? 0 : segments.get(segments.size() - 1).run + 1;
            part.segments.forEach(s -> segments.add(new Segment(runs + s.run, s.samples, s.start, s.condition)));
            part.events.forEach(event -> events.add(event.shifted((double) shift)));
            part.missing.forEach(span -> missing.add(span.shifted(shift)));
            before += part.samples();
        }
        return new Timeline(parts.get(0).samplingRate, segments, events, missing);
    }

    /** Returns a copy with another rate. Events and spans keep their positions. */
    public Timeline withSamplingRate(double hertz) {
        return new Timeline(hertz, segments, events, missing);
    }

    /** Returns a copy with other segments. */
    public Timeline withSegments(List<Segment> newSegments) {
        return new Timeline(samplingRate, newSegments, events, missing);
    }

    /** Returns a copy with other events. */
    public Timeline withEvents(List<Event> newEvents) {
        return new Timeline(samplingRate, segments, newEvents, missing);
    }

    /** Returns a copy in which these samples are missing as well. */
    public Timeline alsoMissing(List<Span> spans) {
        List<Span> all = new ArrayList<>(missing);
        all.addAll(spans);
        return new Timeline(samplingRate, segments, events, all);
    }

    /** Returns a copy in which a new run, whose time starts at 0, also begins at each of these positions. */
    public Timeline withRunsAt(List<Long> positions) {
        NavigableSet<Long> starts = new TreeSet<>(positions);
        List<Segment> split = new ArrayList<>();
        long from = 0;
        int run = -1;
        int lastRun = -1;
        for (Segment segment : segments) {
            long end = from + segment.samples;
            while (from < end) {
                long to = Math.min(end, Objects.requireNonNullElse(starts.higher(from), end));
                boolean anew = starts.contains(from);
                run += anew || segment.run != lastRun ? 1 : 0;
                lastRun = segment.run;
                split.add(new Segment(run, to - from, anew ? 0 : segment.start, segment.condition));
                from = to;
            }
        }
        return withSegments(split);
    }

    /** Returns the samples of these spans, one after another, each with the time that it had. */
    public Timeline select(List<Span> spans) {
        List<Segment> kept = new ArrayList<>();
        long[] borders = borders();
        int lastRun = -1;
        int run = -1;
        for (Span span : spans) {
            for (int s = 0; s < segments.size(); s++) {
                Segment segment = segments.get(s);
                long from = Math.max(span.from, borders[s]);
                long to = Math.min(span.to, borders[s + 1]);
                if (from < to) {
                    run += segment.run == lastRun ? 0 : 1;
                    lastRun = segment.run;
                    double start = hasRate() ? time(segment, from - borders[s]) : segment.start;
                    kept.add(new Segment(run, to - from, start, segment.condition));
                }
            }
        }
        return Stretches.of(spans).timeline(this, kept);
    }

    /** Returns whether the sampling rate is known. */
    public boolean hasRate() {
        return !Double.isNaN(samplingRate);
    }

    /** Returns the number of samples, the missing ones included. */
    public long samples() {
        return borders()[segments.size()];
    }

    /** Returns the number of samples that are known to be missing. */
    public long missingSamples() {
        return missing.stream().mapToLong(Span::samples).sum();
    }

    /** Returns the length of each run, in samples. */
    public List<Long> runs() {
        List<Long> runs = new ArrayList<>();
        for (Segment segment : segments) {
            if (segment.run == runs.size()) {
                runs.add(0L);
            }
            runs.set(segment.run, runs.get(segment.run) + segment.samples);
        }
        return List.copyOf(runs);
    }

    /** Returns the position of each segment's first sample, and then the number of samples. */
    public long[] borders() {
        return Spans.borders(segments.stream().mapToLong(Segment::samples));
    }

    /** Returns the time in seconds of a segment's sample, counted from its first; NaN if the rate is unknown. */
    public double time(Segment segment, long sample) {
        return segment.start + sample / samplingRate;
    }
}
