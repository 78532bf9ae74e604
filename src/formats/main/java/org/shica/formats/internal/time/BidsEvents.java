package org.shica.formats.internal.time;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.internal.bids.RawTree;
import org.shica.formats.internal.bids.Sidecars;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing.Kind;
import org.shica.formats.internal.text.NamedTable;
import org.shica.formats.internal.text.NamedTable.Column;

/** Reads the events.tsv that applies to a recording. Its first sample is at 0 s, or at the JSON file's StartTime. */
public final class BidsEvents {
    /** The column that every table of events has. */
    public static final Column ONSET = Column.like("onset", "onsets?(time)?(s|secs?|seconds)?");

    private static final Column DURATION = Column.like("duration", "durations?(s|secs?|seconds)?");
    private static final String UNNAMED = "event";

    /** Derivatives of these keep the raw run's clock. Those of EEG are often cut. */
    private static final Set<String> VOLUMES = Set.of("bold", "bold_preproc", "cbv", "timeseries");

    private BidsEvents() {}

    /**
     * Returns an event for each row, with its onset, which may be NaN, and its duration in seconds.
     *
     * @param columns an event's name is in the first of these that is filled
     */
    public static List<Event> inSeconds(NamedTable table, List<String> columns, Consumer<String> notes) {
        double[] onsets = table.numbers(table.indexOf(ONSET));
        double[] durations = table.numbers(table.indexOf(DURATION));
        List<List<String>> names = columns.stream()
                .map(column -> table.labels(table.indexOf(Column.named(column)), notes))
                .toList();
        return IntStream.range(0, onsets.length)
                .mapToObj(row -> new Event(
                        names.stream()
                                .map(column -> column.get(row))
                                .filter(name -> !name.isEmpty())
                                .findFirst()
                                .orElse(UNNAMED),
                        onsets[row],
                        Double.isNaN(durations[row]) ? 0 : durations[row]))
                .toList();
    }

    /** Returns the recording with its start, and the table's events that it lacks. A faulty table gives a warning. */
    static Recording added(Path file, Recording recording, List<String> columns, ReadWarnings remarks) {
        Kind kind = recording.timing().kind();
        if (!recording.timeline().hasRate() || (kind != Kind.CONTINUOUS && kind != Kind.TIMESTAMPED)) {
            return recording;
        }
        try {
            double start = BidsName.of(file).isRecording()
                    ? Sidecars.number(file, "StartTime").orElse(0)
                    : 0;
            Recording started = kind == Kind.CONTINUOUS && start != 0 ? startingAt(start, recording) : recording;
            return Sidecars.find(file, "events", ".tsv")
                    .or(() -> inRawTree(file, remarks))
                    .map(table -> inSeconds(NamedTable.read(table, ONSET), columns, note -> remarks.note(table, note)))
                    .map(events -> withEvents(started, events, start))
                    .orElse(started);
        } catch (InvalidInputException e) {
            remarks.warn(file, "its events were not read. " + e.getMessage());
            return recording;
        }
    }

    private static Optional<Path> inRawTree(Path file, ReadWarnings remarks) {
        Optional<Path> table =
                VOLUMES.contains(BidsName.of(file).suffix()) ? RawTree.find(file, "events", ".tsv") : Optional.empty();
        table.ifPresent(found -> remarks.note(
                found, "gave the events, from the raw data set. They hold if no volume has been cut out since."));
        return table;
    }

    private static Recording startingAt(double start, Recording recording) {
        List<Segment> segments = new ArrayList<>(recording.timeline().segments());
        Segment first = segments.get(0);
        segments.set(0, new Segment(first.run(), first.samples(), start, first.condition()));
        return recording.withTimeline(recording.timeline().withSegments(segments));
    }

    private static Recording withEvents(Recording recording, List<Event> inSeconds, double start) {
        Timeline timeline = recording.timeline();
        double rate = timeline.samplingRate();
        Map<String, List<Event>> known = timeline.events().stream().collect(Collectors.groupingBy(Event::name));
        boolean storedTime = recording.origin().format().omitsPauses();
        return recording.withTiming(recording
                .timing()
                .withEvents(inSeconds.stream()
                        .filter(event -> !Double.isNaN(event.onset()) && !(storedTime && GapRules.marksJoin(event)))
                        .map(event -> new Event(
                                event.name(), (event.onset() - start) * rate, Math.max(event.duration(), 0) * rate))
                        .map(event -> storedTime ? afterPauses(event, timeline.missing()) : event)
                        .filter(event -> known.getOrDefault(event.name(), List.of()).stream()
                                .noneMatch(other -> Math.abs(other.onset() - event.onset()) < 1
                                        && other.duration() > event.duration() - 1))
                        .toList()));
    }

    private static Event afterPauses(Event event, List<Span> pauses) {
        Event moved = event;
        for (Span pause : pauses) {
            moved = moved.onset() >= pause.from() - 0.5 ? moved.shifted((double) pause.samples()) : moved;
        }
        return moved;
    }
}
