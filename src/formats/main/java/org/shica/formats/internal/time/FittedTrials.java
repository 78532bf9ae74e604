package org.shica.formats.internal.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.signal.DropLog;
import org.shica.formats.internal.signal.Timing.Epoch;
import org.shica.formats.internal.signal.Track;

/** The numbers by which a fit paired the repetitions of its events. A model keeps them, to pair a newcomer's alike. */
public final class FittedTrials {
    private FittedTrials() {}

    /** Returns those of a view that is lined up, as text for {@link TimeOptions#trials}, if it was paired by any. */
    public static Optional<String> saved(Track lined) {
        List<Epoch> epochs = lined.runs().get(0).timing().epochs();
        if (lined.runs().size() > 1 || epochs.isEmpty() || epochs.get(0).log().events() == 0) {
            return Optional.empty();
        }
        DropLog log = epochs.get(0).log();
        return Optional.of(Json.text(Json.object(
                        "numbers", epochs.stream().map(Epoch::trial).toList(),
                        "events", log.events(),
                        "ignored", log.ignored().stream().boxed().toList()))
                .replaceAll("\\s", ""));
    }

    /** Returns the epochs of a fit, with their saved numbers. */
    static List<Epoch> read(String text, Timeline fitted) {
        JsonObject saved = Json.parse(text, "The model's list of trials");
        BitSet ignored = new BitSet();
        Arrays.stream(saved.numbers("ignored")).forEach(event -> ignored.set((int) event));
        DropLog log = new DropLog((int) saved.integer("events"), ignored);
        double[] numbers = saved.numbers("numbers");
        return IntStream.range(0, numbers.length == fitted.segments().size() ? numbers.length : 0)
                .mapToObj(e -> new Epoch(fitted.segments().get(e).condition(), 0, (int) numbers[e], log))
                .toList();
    }
}
