package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.List;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.internal.signal.Timing;

/** Collects the stretches that are taken from one recording, and carries its events and gaps over to them. */
final class Crop {
    private final Run run;
    private final Timeline stored;
    private final long[] borders;
    private final double rate;
    private final double step;

    private final List<Stretch> stretches = new ArrayList<>();
    private final List<Segment> segments = new ArrayList<>();
    private final List<Event> events = new ArrayList<>();
    private final List<Span> missing = new ArrayList<>();
    private long samples;
    private int lastStoredRun = -1;
    private int runs;

    /** {@code rate} is the new one, and {@code step} the stored samples from one new sample to the next. */
    Crop(Run run, double rate, double step) {
        this.run = run;
        this.stored = run.timeline();
        this.borders = stored.borders();
        this.rate = rate;
        this.step = step;
    }

    /** Takes {@code count} samples from {@code position} on, out of the segments from {@code first} to {@code last}. */
    void take(int first, int last, double position, long count, double start) {
        long done = 0;
        for (int s = first; s <= last && done < count; s++) {
            Span segment = new Span(borders[s], borders[s + 1]);
            Stretch rest = new Stretch(segment, position + done * step, step, count - done);
            long length = s == last ? rest.samples() : rest.inside().to();
            if (length > 0) {
                add(
                        stored.segments().get(s),
                        new Stretch(segment, rest.position(), step, length),
                        done == 0 ? start : 0);
                done += length;
            }
        }
    }

    Run result() {
        Recording recording = run.recording();
        Timing timing =
                run.timing().with(new Timeline(step == 1 ? stored.samplingRate() : rate, segments, events, missing));
        if (step != 1) {
            return run.with(
                    recording.withPieces(List.of(new Resampled(Splice.joined(recording.pieces()), stretches)), timing));
        }
        boolean whole = samples == recording.samples()
                && stretches.stream()
                        .allMatch(s -> s.nearest(0) == s.segment().from()
                                && s.samples() == s.segment().samples());
        return run.with(
                whole
                        ? recording.withTiming(timing)
                        : recording.cut(
                                stretches.stream()
                                        .flatMap(s -> s.cuts().stream())
                                        .toList(),
                                timing));
    }

    private void add(Segment source, Stretch stretch, double start) {
        runs += source.run() == lastStoredRun ? 0 : 1;
        lastStoredRun = source.run();
        stretches.add(stretch);
        segments.add(new Segment(runs - 1, stretch.samples(), start, source.condition()));
        stretch.missing(stored.missing()).forEach(span -> missing.add(span.shifted(samples)));
        for (Event event : stored.events()) {
            double onset = (event.onset() - stretch.position()) / step;
            double end = onset + event.duration() / step;
            if (onset >= -0.5 && onset < stretch.samples() - 0.5) {
                events.add(new Event(event.name(), samples + Math.max(0, onset), end - onset));
            } else if (samples == 0 && onset < 0 && end > 0) {
                events.add(new Event(event.name(), 0, end));
            }
        }
        samples += stretch.samples();
    }
}
