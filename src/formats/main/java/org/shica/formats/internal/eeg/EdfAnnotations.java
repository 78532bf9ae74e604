package org.shica.formats.internal.eeg;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.Timeline.Event;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.signal.StoredBlocks;
import org.shica.formats.internal.signal.Timing;

/** Reads the annotation signals of EDF+ and BDF+, where each record also says when it starts. */
final class EdfAnnotations {
    /** An onset in seconds, perhaps a duration, and texts that each end with character 20. */
    private static final Pattern LIST = Pattern.compile("([+-]\\d+\\.?\\d*)(?:\\x15(\\d+\\.?\\d*)?)?\\x14([^\\x00]*)");

    private EdfAnnotations() {}

    /** Where an annotation signal lies within each record, in bytes. */
    record Place(long offset, int length) {}

    /** Returns the timing of the records, with a pause wherever those of a discontinuous file lie apart. */
    static Timing read(
            FileBytes file, StoredBlocks.Even records, List<Place> places, double rate, boolean discontinuous) {
        List<Event> events = new ArrayList<>();
        Breaks breaks = new Breaks(records.samples(), rate);
        double origin = Double.NaN;
        long expected = 0;
        try (ByteReader reader = file.open()) {
            for (long record = 0; record < records.count() && !places.isEmpty() && rate > 0; record++) {
                double start = Double.NaN;
                for (Place place : places) {
                    long at = records.start() + record * records.stride() + place.offset;
                    Matcher list = LIST.matcher(new String(reader.bytes(at, place.length), UTF_8));
                    while (list.find()) {
                        double onset = Double.parseDouble(list.group(1)) * rate;
                        if (Double.isNaN(start) && list.group(3).startsWith("\u0014")) {
                            start = onset;
                        }
                        double duration = list.group(2) == null ? 0 : Double.parseDouble(list.group(2)) * rate;
                        for (String text : list.group(3).split("\u0014", -1)) {
                            if (!text.isBlank()) {
                                events.add(new Event(text.strip(), onset, duration));
                            }
                        }
                    }
                }
                origin = record > 0 ? origin : Double.isNaN(start) ? 0 : start;
                if (discontinuous) {
                    long lost = Math.round(start - origin) - expected;
                    if (Double.isNaN(start) || lost < -1) {
                        throw Failures.damaged(
                                file.name(), "record " + (record + 1) + " gives no start, or one before the last ends");
                    }
                    breaks.add(record * records.length(), (double) Math.max(0, lost));
                    expected += Math.max(0, lost) + records.length();
                }
            }
        }
        double shift = -origin;
        return breaks.timing(List.of())
                .withEvents(events.stream().map(event -> event.shifted(shift)).toList());
    }
}
