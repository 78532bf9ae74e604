package org.shica.formats.internal.eeg;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.shica.Timeline.Event;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Timing.Epoch;

/** The markers of a .vmrk: events, bad intervals, and the starts of segments, which are epochs or follow pauses. */
final class BrainVisionMarkers {
    private static final String NEW_SEGMENT = "New Segment";
    private static final String TIME_ZERO = "Time 0";
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSSSSS");

    private final List<Marker> markers = new ArrayList<>();

    /** The position counts from 0. */
    private record Marker(String type, String description, long position, long size, String date) {
        boolean is(String other) {
            return type.equalsIgnoreCase(other);
        }

        /** As MNE names it. A marker without a length has the size 1. */
        Event event() {
            String name = description.isEmpty() ? type : type + "/" + description;
            return new Event(name, (double) position, size > 1 || is("Bad Interval") ? (double) size : 0);
        }
    }

    /** Each entry is type, description, position from 1, size, channel and perhaps a date. */
    BrainVisionMarkers(Path file, List<String> entries) {
        for (String entry : entries) {
            String[] fields = (entry + ",,,,,").split(",", -1);
            if (!fields[2].strip().matches("\\d{1,15}") || !fields[3].strip().matches("\\d{0,15}")) {
                throw Failures.damaged(file, "the marker " + Failures.quote(entry) + " has no position or size");
            }
            markers.add(new Marker(
                    fields[0].strip().replace("\\1", ","),
                    fields[1].strip().replace("\\1", ","),
                    Long.parseLong(fields[2].strip()) - 1,
                    Long.parseLong("0" + fields[3].strip()),
                    fields[5].strip()));
        }
        markers.sort(Comparator.comparingLong(Marker::position));
    }

    Timing continuous(long samples, double rate) {
        Breaks breaks = new Breaks(samples, rate);
        List<Marker> segments = ofType(NEW_SEGMENT);
        for (int s = 0; s < segments.size(); s++) {
            Marker next = segments.get(s);
            if (next.position > 0 && next.position < samples) {
                breaks.add(next.position, s == 0 ? Double.NaN : lost(segments.get(s - 1), next, rate));
            }
        }
        return breaks.timing(markers.stream()
                .filter(marker -> !marker.is(NEW_SEGMENT))
                .map(Marker::event)
                .toList());
    }

    /** Returns the timing of segments of {@code length} samples, each named by the marker at its time 0. */
    Timing epochs(long samples, long length, double rate, boolean averaged) {
        long zero = ofType(TIME_ZERO).stream()
                .mapToLong(m -> m.position % length)
                .findFirst()
                .orElse(0);
        String[] names = new String[Math.toIntExact(samples / length)];
        for (Marker marker : markers) {
            int e = (int) Math.min(names.length, marker.position / length);
            boolean locking = marker.position % length == zero && !marker.is(NEW_SEGMENT) && !marker.is(TIME_ZERO);
            if (locking && e < names.length && names[e] == null && !marker.is("Bad Interval")) {
                names[e] = marker.event().name();
            }
        }
        List<Epoch> epochs = new ArrayList<>();
        for (String name : names) {
            epochs.add(new Epoch(name == null ? "" : name, 0, epochs.size()));
        }
        double start = rate > 0 ? -zero / rate : 0;
        Timing timing = averaged && epochs.size() == 1
                ? Timing.evoked(epochs.get(0), length, start, rate)
                : Timing.epochs(epochs, length, start, rate);
        return timing.withEvents(
                ofType("Bad Interval").stream().map(Marker::event).toList());
    }

    private List<Marker> ofType(String type) {
        return markers.stream().filter(marker -> marker.is(type)).toList();
    }

    /** Returns the samples that passed between two segments by their dates, which may be a sample off; or NaN. */
    private static double lost(Marker before, Marker after, double rate) {
        try {
            Duration between =
                    Duration.between(LocalDateTime.parse(before.date, DATE), LocalDateTime.parse(after.date, DATE));
            double seconds = between.toSeconds() + 1e-9 * between.toNanosPart();
            double lost = Math.rint(seconds * rate) - (after.position - before.position);
            return lost == -1 ? 0 : lost;
        } catch (DateTimeParseException e) {
            return Double.NaN;
        }
    }
}
