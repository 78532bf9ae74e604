package org.shica.formats.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/** The times of the training samples, as the model's manifest holds them. */
final class TimeJson {
    static final String KEY = "time";

    private TimeJson() {}

    static Map<String, @Nullable Object> of(Timeline timeline, Map<String, String> reading) {
        Map<String, @Nullable Object> entry = Json.object("sampling_rate", timeline.samplingRate(), "options", reading);
        entry.put(
                "segments",
                timeline.segments().stream()
                        .map(s -> Json.object(
                                "run", s.run(), "samples", s.samples(), "start", s.start(), "condition", s.condition()))
                        .toList());
        entry.put(
                "events",
                timeline.events().stream()
                        .map(event ->
                                Json.object("name", event.name(), "onset", event.onset(), "duration", event.duration()))
                        .toList());
        entry.put(
                "missing",
                timeline.missing().stream()
                        .map(span -> Json.object("from", span.from(), "to", span.to()))
                        .toList());
        return entry;
    }

    static Map<String, String> reading(JsonObject manifest) {
        return manifest.object(KEY).texts("options");
    }

    static Timeline read(Object file, JsonObject manifest) {
        long samples = manifest.integer("samples");
        try {
            Timeline time = read(manifest.object(KEY));
            if (time.samples() == samples) {
                return time;
            }
        } catch (InvalidInputException e) {
            throw Failures.damaged(file, "its samples or their times cannot be read");
        }
        throw Failures.damaged(file, "its times do not fit its number of samples");
    }

    private static Timeline read(JsonObject entry) {
        return new Timeline(
                entry.number("sampling_rate"),
                entry.objects("segments").stream()
                        .map(s -> new Segment(
                                (int) s.integer("run"), s.integer("samples"), s.number("start"), s.string("condition")))
                        .toList(),
                entry.objects("events").stream()
                        .map(event -> new Event(event.string("name"), event.number("onset"), event.number("duration")))
                        .toList(),
                entry.objects("missing").stream()
                        .map(span -> new Span(span.integer("from"), span.integer("to")))
                        .toList());
    }
}
