package org.shica.formats.internal.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;

/**
 * What a file says about time.
 *
 * @param timeline as it comes from a reader, its missing spans are the pauses and lost rows, and spans that are
 *     marked as bad are among its events
 * @param epochs one for each segment, of epochs and evoked responses
 */
public record Timing(Kind kind, Timeline timeline, List<Epoch> epochs) {

    /** What a recording's time is counted from, which says how it is lined up with others. */
    public enum Kind {
        /** From its first sample, whenever that was. */
        CONTINUOUS,
        /** By a column of times. */
        TIMESTAMPED,
        /** From the event of each epoch. */
        EPOCHS,
        /** From the event of each average; a condition is a run. */
        EVOKED
    }

    /**
     * One epoch's place in its experiment.
     *
     * @param code its event's number, or an average's place among several, from 1; else 0
     * @param trial its index among the recording's events before any were dropped, as in MNE's selection
     */
    public record Epoch(String condition, long code, int trial, DropLog log) {
        /** Describes an epoch of a file that keeps no log of the others. */
        public Epoch(String condition, long code, int trial) {
            this(condition, code, trial, DropLog.NONE);
        }
    }

    /** Describes one run without gaps or events. The rate is in Hz, or NaN. */
    public static Timing continuous(long samples, double samplingRate) {
        return new Timing(Kind.CONTINUOUS, Timeline.ofRuns(List.of(samples)).withSamplingRate(samplingRate), List.of());
    }

    /** Describes one run of epochs, which each have {@code samples} from {@code start} seconds on. */
    public static Timing epochs(List<Epoch> epochs, long samples, double start, double samplingRate) {
        List<Segment> segments = epochs.stream()
                .map(epoch -> new Segment(0, samples, start, epoch.condition))
                .toList();
        return new Timing(Kind.EPOCHS, new Timeline(samplingRate, segments, List.of(), List.of()), epochs);
    }

    /** Describes one average, from {@code start} seconds on. */
    public static Timing evoked(Epoch condition, long samples, double start, double samplingRate) {
        List<Segment> segments = List.of(new Segment(0, samples, start, condition.condition));
        return new Timing(Kind.EVOKED, new Timeline(samplingRate, segments, List.of(), List.of()), List.of(condition));
    }

    /** Returns a copy with another timeline. */
    public Timing with(Timeline changed) {
        return new Timing(kind, changed, epochs);
    }

    /** Returns a copy whose epochs have these trials' numbers, if there is one for each. */
    public Timing withTrials(int[] trials) {
        return trials.length != epochs.size()
                ? this
                : new Timing(
                        kind,
                        timeline,
                        IntStream.range(0, trials.length)
                                .mapToObj(e -> new Epoch(epochs.get(e).condition, epochs.get(e).code, trials[e]))
                                .toList());
    }

    /** Returns a copy with more events. */
    public Timing withEvents(List<Event> more) {
        List<Event> events = new ArrayList<>(timeline.events());
        events.addAll(more);
        return with(timeline.withEvents(events));
    }

    /** Returns a copy of one continuous run, lengthened by pauses. Their positions count the earlier pauses too. */
    public Timing withPauses(List<Span> pauses) {
        Segment whole = timeline.segments().get(0);
        long samples =
                whole.samples() + pauses.stream().mapToLong(Span::samples).sum();
        return with(timeline.withSegments(List.of(new Segment(0, samples, whole.start(), whole.condition())))
                .alsoMissing(pauses));
    }

    /** Returns this and what follows it: the rest of a split file, or another condition. */
    Timing followedBy(Timing next) {
        Timeline both = Timeline.join(List.of(timeline, next.timeline));
        List<Epoch> all = new ArrayList<>(epochs);
        int trials = all.stream().mapToInt(Epoch::trial).max().orElse(-1) + 1;
        // Some writers count the trials of a split file from 0 in each part.
        Set<Integer> taken = all.stream().map(Epoch::trial).collect(Collectors.toSet());
        int shift = next.epochs.stream().map(Epoch::trial).anyMatch(taken::contains) ? trials : 0;
        next.epochs.forEach(epoch -> all.add(new Epoch(epoch.condition, epoch.code, epoch.trial + shift, epoch.log)));
        List<Segment> segments = switch (kind) {
            case EVOKED -> both.segments();
            case EPOCHS ->
                both.segments().stream()
                        .map(s -> new Segment(0, s.samples(), s.start(), s.condition()))
                        .toList();
            case CONTINUOUS, TIMESTAMPED ->
                List.of(new Segment(0, both.samples(), both.segments().get(0).start(), ""));
        };
        return new Timing(kind, both.withSegments(segments), all);
    }
}
