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
import org.shica.formats.internal.signal.Timing.Kind;
import org.shica.internal.data.Stretches;

/** Collects the grids of samples that are taken from one recording, and carries its events and gaps over to them. */
final class Crop {
    private final NamedRecording run;
    private final Timeline stored;
    private final long[] borders;
    private final double rate;
    private final double step;

    private final List<Grid> grids = new ArrayList<>();
    private final List<Segment> segments = new ArrayList<>();
    private final List<Event> events = new ArrayList<>();
    private final List<Span> missing = new ArrayList<>();
    private long samples;
    private int lastStoredRun = -1;
    private int runs;

    /** {@code rate} is the new one, and {@code step} the stored samples from one new sample to the next. */
    Crop(NamedRecording run, double rate, double step) {
        this.run = run;
        this.stored = run.timeline();
        this.borders = stored.borders();
        this.rate = rate;
        this.step = step;
    }

    /** Takes {@code count} samples from {@code position} on, out of the segments from {@code first} to {@code last}. */
    void take(int first, int last, double position, long count, double start) {
        // Without resampling a position is a whole sample, but for rounding, which must not move a segment's end.
        double from = step == 1 ? Math.rint(position) : position;
        long done = 0;
        for (int s = first; s <= last && done < count; s++) {
            Span segment = new Span(borders[s], borders[s + 1]);
            Grid rest = new Grid(segment, from + done * step, step, count - done);
            long length = s == last ? rest.samples() : rest.inside().to();
            if (length > 0) {
                add(stored.segments().get(s), new Grid(segment, rest.position(), step, length), done == 0 ? start : 0);
                done += length;
            }
        }
    }

    NamedRecording result() {
        Recording recording = run.recording();
        Timing timing =
                run.timing().with(new Timeline(step == 1 ? stored.samplingRate() : rate, segments, events, missing));
        if (step != 1) {
            return run.with(
                    recording.withPieces(List.of(new Resampled(Splice.joined(recording.pieces()), grids)), timing));
        }
        Stretches kept = Stretches.of(grids.stream()
                .flatMap(s -> Stretches.window(new Span(0, s.samples()).shifted(s.nearest(0)), s.segment()).stream())
                .toList());
        boolean whole = kept.spans().equals(List.of(new Span(0, recording.samples())));
        return run.with(whole ? recording.withTiming(timing) : recording.cut(kept, timing));
    }

    private void add(Segment source, Grid grid, double start) {
        runs += source.run() == lastStoredRun ? 0 : 1;
        lastStoredRun = source.run();
        grids.add(grid);
        segments.add(new Segment(runs - 1, grid.samples(), start, source.condition()));
        grid.missing(stored.missing()).forEach(span -> missing.add(span.shifted(samples)));
        Kind kind = run.timing().kind();
        // The response to an event outlasts it, so a run keeps those before its first sample.
        boolean keepsEarlier = samples == 0 && (kind == Kind.CONTINUOUS || kind == Kind.TIMESTAMPED);
        for (Event event : stored.events()) {
            double onset = (event.onset() - grid.position()) / step;
            double end = onset + event.duration() / step;
            if (keepsEarlier && onset < 0) {
                events.add(new Event(event.name(), onset, end - onset));
            } else if (onset >= -0.5 && onset < grid.samples() - 0.5) {
                events.add(new Event(event.name(), samples + Math.max(0, onset), end - onset));
            } else if (samples == 0 && onset < 0 && end > 0) {
                events.add(new Event(event.name(), 0, end));
            }
        }
        samples += grid.samples();
    }
}
