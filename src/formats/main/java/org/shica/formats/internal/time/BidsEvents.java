package org.shica.formats.internal.time;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Span;
import org.shica.formats.internal.bids.Sidecars;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing.Kind;
import org.shica.formats.internal.text.NumberCell;
import org.shica.formats.internal.text.TextRows;
import org.shica.formats.internal.text.TextRows.Row;

/** Reads the events.tsv that applies to a recording. Its onsets are in seconds from the first sample. */
final class BidsEvents {
    private static final String UNNAMED = "event";

    private BidsEvents() {}

    /**
     * Returns the recording with the table's events that it lacks. A table that cannot be read gives a warning.
     *
     * @param columns an event's name is in the first of these that is filled
     */
    static Recording added(Path file, Recording recording, List<String> columns, ReadWarnings remarks) {
        Kind kind = recording.timing().kind();
        Timeline timeline = recording.timeline();
        Path table = timeline.hasRate() && (kind == Kind.CONTINUOUS || kind == Kind.TIMESTAMPED)
                ? Sidecars.find(file, "events", ".tsv").orElse(null)
                : null;
        if (table == null) {
            return recording;
        }
        Map<String, List<Event>> known = timeline.events().stream().collect(Collectors.groupingBy(Event::name));
        boolean storedTime = recording.origin().format().omitsPauses();
        try {
            return recording.withTiming(recording
                    .timing()
                    .withEvents(read(table, columns, timeline.samplingRate()).stream()
                            .filter(event -> !(storedTime && GapRules.marksJoin(event)))
                            .map(event -> storedTime ? afterPauses(event, timeline.missing()) : event)
                            .filter(event -> known.getOrDefault(event.name(), List.of()).stream()
                                    .noneMatch(other -> Math.abs(other.onset() - event.onset()) < 1
                                            && other.duration() > event.duration() - 1))
                            .toList()));
        } catch (InvalidInputException e) {
            remarks.warn(file, "its events were not read. " + e.getMessage());
            return recording;
        }
    }

    private static List<Event> read(Path table, List<String> columns, double rate) {
        List<Row> rows = TextRows.read(table, '\t');
        List<String> header = rows.stream()
                .limit(1)
                .flatMap(row -> row.cells().stream())
                .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_"))
                .toList();
        if (!rows.isEmpty() && !header.contains("onset")) {
            throw new InvalidInputException(
                    table + " has no column \"onset\". Head its columns as BIDS does, with tabs between.");
        }
        List<Event> events = new ArrayList<>();
        for (Row row : rows.subList(Math.min(1, rows.size()), rows.size())) {
            if (row.cells().size() > header.size()) {
                throw new InvalidInputException(
                        table + ", line " + row.number() + ", has more cells than the header. Correct it.");
            }
            double onset = seconds(table, row, header.indexOf("onset"));
            double duration = seconds(table, row, header.indexOf("duration"));
            String name = columns.stream()
                    .map(column -> row.cell(header.indexOf(column)))
                    .filter(cell -> !NumberCell.isMissing(cell))
                    .findFirst()
                    .orElse(UNNAMED);
            if (!Double.isNaN(onset)) {
                events.add(new Event(name, onset * rate, duration > 0 ? duration * rate : 0));
            }
        }
        return events;
    }

    private static double seconds(Path table, Row row, int column) {
        String cell = row.cell(column);
        if (NumberCell.isMissing(cell)) {
            return Double.NaN;
        } else if (!cell.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?")) {
            throw new InvalidInputException(table + ", line " + row.number() + ": " + Failures.quote(cell)
                    + " is not a time. Give seconds, or n/a.");
        }
        return Double.parseDouble(cell);
    }

    private static Event afterPauses(Event event, List<Span> pauses) {
        Event moved = event;
        for (Span pause : pauses) {
            moved = moved.onset() >= pause.from() - 0.5 ? moved.shifted((double) pause.samples()) : moved;
        }
        return moved;
    }
}
