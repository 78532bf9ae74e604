package org.shica.formats.internal.time;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.ReadWarnings;

/** Finds the event that {@code --align} names, and notices recordings that should have been aligned. */
final class AlignmentEvents {
    /** Stands for an event at each recording's first sample. */
    static final String FIRST_SAMPLE = "first-sample";

    /** Events this close are at the same time: in seconds, or else one sample. */
    private static final double JITTER = 0.05;

    private AlignmentEvents() {}

    /** Returns the events of this very name, or else those whose names resemble it. */
    static List<Event> named(Timeline timeline, String wanted) {
        List<Event> exact = timeline.events().stream()
                .filter(event -> event.name().equals(wanted))
                .toList();
        return exact.isEmpty()
                ? timeline.events().stream()
                        .filter(event -> resembles(event.name(), wanted))
                        .toList()
                : exact;
    }

    /** Case and spaces do not count, and BrainVision's "Stimulus/S  7" is also "S7" and "7". */
    static boolean resembles(String name, String wanted) {
        String full = name.replaceAll("\\s", "");
        String key = wanted.replaceAll("\\s", "");
        return full.equalsIgnoreCase(key)
                || full.substring(full.indexOf('/') + 1).equalsIgnoreCase(key)
                || full.replaceFirst("^(Stimulus/)?S0*(?=\\d+$)", "").equals(key);
    }

    /** Returns the position of the event's first occurrence. */
    static double position(NamedRecording run, String wanted, ReadWarnings remarks) {
        if (wanted.equals(FIRST_SAMPLE)) {
            return 0;
        }
        List<Event> found = named(run.timeline(), wanted);
        if (found.isEmpty()) {
            List<String> names = run.timeline().events().stream()
                    .map(Event::name)
                    .distinct()
                    .sorted(NaturalOrder::compare)
                    .map(Failures::quote)
                    .toList();
            throw new InvalidInputException(
                    run.file() + " has no event " + Failures.quote(wanted) + ". Give option 'align' "
                            + (names.isEmpty()
                                    ? FIRST_SAMPLE + ", since the file has no annotations, markers or triggers"
                                    : "one of: " + Failures.list(names))
                            + ".");
        }
        if (found.get(found.size() - 1).onset() - found.get(0).onset() > 1) {
            remarks.note(
                    run.file(),
                    "has the event " + Failures.quote(wanted) + " more than once, and was aligned to the first.");
        }
        return found.get(0).onset();
    }

    /** Warns if the events that all recordings share say that one lags behind another, and none says otherwise. */
    static void checkUnaligned(List<NamedRecording> runs, ReadWarnings remarks) {
        List<Map<String, List<Double>>> times =
                runs.stream().map(AlignmentEvents::times).toList();
        double tolerance = runs.stream()
                .mapToDouble(run -> Math.max(JITTER, 1 / run.recording().samplingRate()))
                .max()
                .orElseThrow();
        String warning = "";
        int lagging = 0;
        for (Map.Entry<String, List<Double>> event : times.get(0).entrySet()) {
            List<Double> first = event.getValue();
            List<List<Double>> all = times.stream()
                    .map(own -> own.getOrDefault(event.getKey(), List.of()))
                    .toList();
            if (!all.stream().allMatch(own -> sameRhythm(first, own, tolerance))) {
                continue;
            }
            int v = IntStream.range(0, all.size())
                    .filter(i -> Math.abs(all.get(i).get(0) - first.get(0)) > tolerance)
                    .findFirst()
                    .orElse(0);
            if (v == 0 && first.get(0) > tolerance) {
                return;
            } else if (v > 0 && warning.isEmpty()) {
                lagging = v;
                warning = "has the event " + Failures.quote(event.getKey()) + " at "
                        + Failures.number(all.get(v).get(0)) + " s, but "
                        + runs.get(0).file() + " has it at " + Failures.number(first.get(0))
                        + " s. If it marks the stimulus, the recordings are not aligned: name it with option 'align'.";
            }
        }
        if (!warning.isEmpty()) {
            remarks.warn(runs.get(lagging).file(), warning);
        }
    }

    private static boolean sameRhythm(List<Double> a, List<Double> b, double tolerance) {
        return a.size() == b.size()
                && IntStream.range(0, a.size())
                        .allMatch(i -> Math.abs(a.get(i) - a.get(0) - b.get(i) + b.get(0)) <= tolerance);
    }

    private static Map<String, List<Double>> times(NamedRecording run) {
        return run.timeline().events().stream()
                .filter(event -> !GapRules.marksGap(event))
                .collect(Collectors.groupingBy(
                        Event::name,
                        TreeMap::new,
                        Collectors.mapping(
                                event -> event.onset() / run.recording().samplingRate(), Collectors.toList())));
    }
}
