package org.shica.study.stats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Spans;
import org.shica.study.report.internal.page.Words;

/** Makes a regressor of each kind of event, which is 1 while one lasts. */
public final class Events {
    /** Events are alike if their mean over the views keeps this much of their power. */
    private static final double ALIKE = 0.8;

    private Events() {}

    /**
     * Takes the events that came with the recordings, such as annotations and BIDS's events.tsv. Where the views'
     * differ, a regressor is their mean over the views that have any.
     *
     * @param warnings is told of events that differ between views
     */
    public static List<Regressor> of(Views views, Consumer<String> warnings) {
        List<Timeline> timelines = views.sources().stream()
                .map(view -> view.info().timeline())
                .filter(timeline -> !timeline.events().isEmpty())
                .toList();
        if (timelines.isEmpty()) {
            throw new InvalidInputException(
                    "The recordings come with no events: no annotations, markers or events.tsv. Give a file of"
                            + " events.");
        }
        List<Regressor> means = regressors(timelines);
        List<String> differing = new ArrayList<>();
        for (Regressor mean : means) {
            double own = timelines.stream()
                    .map(timeline -> boxcar(mean.name(), timeline))
                    .mapToDouble(one -> Vectors.dot(one, one))
                    .average()
                    .orElseThrow();
            if (Vectors.dot(mean.values(), mean.values()) < ALIKE * own) {
                differing.add(mean.name());
            }
        }
        if (!differing.isEmpty()) {
            warnings.accept("The events " + Words.list(differing)
                    + " differ between subjects, so their mean was tested. Check that the recordings are aligned.");
        }
        return means;
    }

    /**
     * Reads a table with the columns onset, in seconds from the start of a run, and if wanted duration, trial_type and
     * run, which counts from 1. Without runs, the onsets hold for every run, unless some lie beyond the longest: then
     * they count through all runs.
     *
     * @param notes is told which of the two it was
     */
    public static List<Regressor> read(Path file, Timeline timeline, Consumer<String> notes) {
        NamedTable table = NamedTable.read(file);
        double rate = rateOf(timeline, "Events need");
        List<Timeline.Segment> runs = timeline.segments();
        if (runs.size() > timeline.runs().size()) {
            throw new InvalidInputException("The onsets in " + file
                    + " cannot be placed in epochs. Use the recordings' own events, or a table of regressors.");
        }
        double[] onsets = table.numbers("onset");
        double[] durations =
                table.header().contains("duration") ? table.numbers("duration") : new double[onsets.length];
        List<String> names = table.header().contains("trial_type")
                ? table.words("trial_type")
                : Collections.nCopies(onsets.length, "");
        boolean byRun = table.header().contains("run");
        double[] chosen = byRun ? table.numbers("run") : new double[0];
        boolean joined = !byRun
                && Arrays.stream(onsets)
                        .anyMatch(onset -> runs.stream().allMatch(run -> onset >= timeline.time(run, run.samples())));
        if (!byRun && runs.size() > 1) {
            notes.accept(file + " has no column run, so its onsets "
                    + (joined ? "count through all runs." : "hold for every run."));
        }
        long[] borders = timeline.borders();
        List<Event> events = new ArrayList<>();
        for (int row = 0; row < onsets.length; row++) {
            if (Double.isNaN(onsets[row]) || durations[row] < 0 || (byRun && !isRun(chosen[row], runs.size()))) {
                throw table.fault(
                        table.body().get(row),
                        "an event needs an onset, a duration that is not negative and, if any, a run from 1 to "
                                + runs.size());
            }
            String name = names.get(row).isEmpty() ? "event" : names.get(row);
            double duration = Double.isNaN(durations[row]) ? 0 : rate * durations[row];
            for (int run = 0; run < (joined ? 1 : runs.size()); run++) {
                double onset = rate * (onsets[row] - runs.get(run).start());
                double from = (double) borders[run] + Math.max(onset, 0);
                boolean inside = onset + duration >= 0 && from < (double) borders[joined ? runs.size() : run + 1];
                if (inside && (!byRun || chosen[row] == run + 1)) {
                    events.add(new Event(name, from, duration + Math.min(onset, 0)));
                }
            }
        }
        if (events.isEmpty()) {
            throw new InvalidInputException(
                    "No event of " + file + " lies within the recordings. Give the onsets in seconds.");
        }
        return regressors(List.of(timeline.withEvents(events)));
    }

    /** Refuses an unknown rate, with what needs it: "Lags need". */
    static double rateOf(Timeline timeline, String need) {
        if (!timeline.hasRate()) {
            throw new InvalidInputException(need
                    + " the sampling rate, and the recordings do not state it. Give option 'tr' or option"
                    + " 'sampling-rate'.");
        }
        return timeline.samplingRate();
    }

    private static boolean isRun(double number, int runs) {
        return number >= 1 && number <= runs && number == Math.rint(number);
    }

    private static List<Regressor> regressors(List<Timeline> timelines) {
        List<Regressor> regressors = new ArrayList<>();
        for (String name : timelines.stream()
                .flatMap(timeline -> timeline.events().stream())
                .map(Event::name)
                .distinct()
                .sorted()
                .toList()) {
            double[] mean = new double[Math.toIntExact(timelines.get(0).samples())];
            timelines.forEach(timeline -> Vectors.addScaled(mean, 1.0 / timelines.size(), boxcar(name, timeline)));
            regressors.add(new Regressor(name, mean, true));
        }
        return regressors;
    }

    /**
     * A sample holds the part of the interval around it that events cover, so onsets between samples are kept. An event
     * counts for at least one sample, and ends with its segment.
     */
    private static double[] boxcar(String name, Timeline timeline) {
        long[] borders = timeline.borders();
        double[] values = new double[Math.toIntExact(timeline.samples())];
        for (Event event : timeline.events()) {
            int segment = Spans.indexOf(borders, (long) Math.max(event.onset(), 0));
            if (!event.name().equals(name) || segment >= timeline.segments().size()) {
                continue;
            }
            double width = Math.max(event.duration(), 1);
            double from = event.onset() + (event.duration() - width) / 2 + 0.5;
            for (int t = (int) Math.max(from, (double) borders[segment]);
                    t < Math.min(from + width, (double) borders[segment + 1]);
                    t++) {
                values[t] += Math.min(from + width, t + 1) - Math.max(from, t);
            }
        }
        return values;
    }
}
