package org.shica.study.stats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.text.Labels;
import org.shica.formats.internal.text.NamedTable;
import org.shica.formats.internal.text.NamedTable.Column;
import org.shica.formats.internal.time.BidsEvents;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Spans;
import org.shica.study.report.internal.page.Words;

/** Makes a regressor of each kind of event, which is 1 while one lasts. */
public final class Events {
    /** Events are alike if their mean over the views keeps this much of their power. */
    private static final double ALIKE = 0.8;

    private static final Column RUN = Column.like("run", "run(id|number)?");

    /** An event in samples from the start of its segment. It may begin, and even end, before that. */
    private record Placed(String name, int segment, double onset, double duration) {
        /** A sample stands for the interval around it, and an event lasts at least one. */
        double from() {
            return onset + (duration - Math.max(duration, 1)) / 2 + 0.5;
        }

        double to() {
            return from() + Math.max(duration, 1);
        }
    }

    private Events() {}

    /**
     * Takes the events that came with the recordings, such as annotations and BIDS's events.tsv. Where the views'
     * differ, a regressor is their mean over the views that have any.
     *
     * @param notes is told of names that were taken as one
     * @param warnings is told of events that differ between views
     */
    public static List<Regressor> of(Study study, Consumer<String> notes, Consumer<String> warnings) {
        return of(
                IntStream.range(0, study.sources().size())
                        .mapToObj(study::runTimelines)
                        .toList(),
                notes,
                warnings);
    }

    /** Does the same for the events on the timelines of any views. */
    public static List<Regressor> of(Views views, Consumer<String> notes, Consumer<String> warnings) {
        return of(
                views.sources().stream()
                        .map(view -> List.of(view.info().timeline()))
                        .toList(),
                notes,
                warnings);
    }

    /**
     * Reads a table with the columns onset, in seconds from the start of a run, and if wanted duration, trial_type and
     * run, which counts from 1. Without runs, the onsets hold for every run, unless the last lies nearer to the end of
     * all runs than to that of the longest: then they count through all runs, as they were before any window was cut.
     *
     * @param notes is told which of the two it was
     */
    public static List<Regressor> read(Path file, Study study, Consumer<String> notes) {
        Timeline kept = study.sources().get(0).info().timeline();
        Timeline stored = IntStream.range(0, study.sources().size())
                .filter(view -> study.options().find(ReadOptions.WINDOW).isPresent())
                .mapToObj(study::storedTimeline)
                .filter(whole -> whole.segments().size() == kept.segments().size())
                .findFirst()
                .orElse(kept);
        return read(file, kept, stored, notes);
    }

    /** Does the same for runs that were not cut. */
    public static List<Regressor> read(Path file, Timeline timeline, Consumer<String> notes) {
        return read(file, timeline, timeline, notes);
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

    /** Takes each view's runs. */
    private static List<Regressor> of(List<List<Timeline>> views, Consumer<String> notes, Consumer<String> warnings) {
        Timeline timeline = Timeline.join(views.get(0));
        Iterator<String> names = Labels.unified(
                        views.stream()
                                .flatMap(List::stream)
                                .flatMap(run -> run.events().stream())
                                .map(Event::name)
                                .toList(),
                        note -> notes.accept("The recordings' events: " + note))
                .iterator();
        long[] borders = timeline.borders();
        List<List<Placed>> placed = new ArrayList<>();
        for (List<Timeline> runs : views) {
            List<Placed> own = new ArrayList<>();
            long start = 0;
            for (Timeline run : runs) {
                long samples = run.samples();
                for (Event event : run.events()) {
                    String name = names.next();
                    if (event.onset() < (double) samples) {
                        int segment = Spans.indexOf(borders, start + (long) Math.max(event.onset(), 0));
                        double onset = event.onset() + (double) (start - borders[segment]);
                        own.add(new Placed(name, segment, onset, event.duration()));
                    }
                }
                start += samples;
            }
            if (!own.isEmpty()) {
                placed.add(own);
            }
        }
        List<Regressor> means = regressors(placed, timeline);
        if (means.isEmpty()) {
            throw new InvalidInputException(
                    "The recordings come with no events: no annotations or markers, and no events.tsv beside them or in"
                            + " their raw data set. Give a file of events.");
        }
        List<String> differing = new ArrayList<>();
        for (Regressor mean : means) {
            double own = placed.stream()
                    .map(one -> mean(mean.name(), List.of(one), timeline).values())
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

    private static List<Regressor> read(Path file, Timeline kept, Timeline stored, Consumer<String> notes) {
        NamedTable table = NamedTable.read(file, BidsEvents.ONSET);
        double rate = rateOf(kept, "Events need");
        List<Segment> runs = kept.segments();
        if (runs.size() > kept.runs().size()) {
            throw new InvalidInputException("The onsets in " + file
                    + " cannot be placed in epochs. Use the recordings' own events, or a table of regressors.");
        }
        List<Event> events =
                BidsEvents.inSeconds(table, List.of("trial_type"), note -> notes.accept(file + ": " + note));
        boolean byRun = table.indexOf(RUN) >= 0;
        double[] chosen = table.numbers(table.indexOf(RUN));
        double[] starts = startsInTurn(stored);
        boolean joined = !byRun && runs.size() > 1 && countsThrough(file, events, stored, starts, notes);
        List<Placed> placed = new ArrayList<>();
        for (int row = 0; row < events.size(); row++) {
            Event event = events.get(row);
            if (Double.isNaN(event.onset()) || event.duration() < 0 || (byRun && !isRun(chosen[row], runs.size()))) {
                throw table.fault(
                        table.rows().get(row),
                        "an event needs an onset, a duration that is not negative and, if any, a run from 1 to "
                                + runs.size());
            }
            for (int run = 0; run < runs.size(); run++) {
                boolean during = (run == 0 || event.onset() >= starts[run]) && event.onset() < starts[run + 1];
                if (byRun ? chosen[row] == run + 1 : !joined || during) {
                    double seconds = event.onset() - (joined ? starts[run] - origin(stored, run) : 0);
                    placed.add(new Placed(
                            event.name(), run, rate * (seconds - runs.get(run).start()), rate * event.duration()));
                }
            }
        }
        List<Regressor> regressors = regressors(List.of(placed), kept);
        if (regressors.isEmpty()) {
            throw new InvalidInputException(
                    "No event of " + file + " lies within the recordings. Give the onsets in seconds.");
        }
        return regressors;
    }

    /** Returns when each run starts, and the last one ends, on a clock that goes on from the first. */
    private static double[] startsInTurn(Timeline stored) {
        return Arrays.stream(stored.borders())
                .mapToDouble(border -> origin(stored, 0) + (double) border / stored.samplingRate())
                .toArray();
    }

    /** A run begins with its first volume, though slice-timing correction dates that volume up to a TR later. */
    private static double origin(Timeline stored, int run) {
        return Math.floor(stored.segments().get(run).start() * stored.samplingRate()) / stored.samplingRate();
    }

    private static boolean countsThrough(
            Path file, List<Event> events, Timeline stored, double[] starts, Consumer<String> notes) {
        double last = events.stream().mapToDouble(Event::onset).max().orElse(0);
        double longest = stored.segments().stream()
                .mapToDouble(run -> stored.time(run, run.samples()))
                .max()
                .orElseThrow();
        boolean through = last >= longest && 2 * last >= longest + starts[starts.length - 1];
        notes.accept(file + " has no column run, so its onsets "
                + (through ? "count through all runs." : "hold for every run.")
                + (through || last < longest
                        ? ""
                        : " Those from " + Failures.number(longest)
                                + " s on were left out. If they belong to later runs, add that column."));
        return through;
    }

    private static boolean isRun(double number, int runs) {
        return number >= 1 && number <= runs && number == Math.rint(number);
    }

    /** Returns a regressor for each kind of event that touches a sample. */
    private static List<Regressor> regressors(List<List<Placed>> views, Timeline timeline) {
        return views.stream()
                .flatMap(List::stream)
                .filter(event -> event.to() > 0
                        && event.from()
                                < (double)
                                        timeline.segments().get(event.segment).samples())
                .map(Placed::name)
                .distinct()
                .sorted()
                .map(name -> mean(name, views, timeline))
                .toList();
    }

    /** A sample holds the part of its interval that events cover, so onsets between samples are kept. */
    private static Regressor mean(String name, List<List<Placed>> views, Timeline timeline) {
        List<Placed> events = views.stream()
                .flatMap(List::stream)
                .filter(event -> event.name.equals(name))
                .toList();
        long[] borders = timeline.borders();
        long memory = RegressorResponse.memory(timeline);
        int[] leads = new int[borders.length - 1];
        for (Placed event : events) {
            leads[event.segment] =
                    (int) Math.max(leads[event.segment], Math.min(Math.ceil(-event.from()), (double) memory));
        }
        double[] values = new double[Math.toIntExact(timeline.samples())];
        List<double[]> before = Arrays.stream(leads).mapToObj(double[]::new).toList();
        for (Placed event : events) {
            int lead = leads[event.segment];
            int start = (int) borders[event.segment];
            double end = Math.min(event.to(), (double) (borders[event.segment + 1] - start));
            for (int t = (int) Math.max(Math.floor(event.from()), -lead); t < end; t++) {
                double share = (Math.min(event.to(), t + 1) - Math.max(event.from(), t)) / views.size();
                if (t < 0) {
                    before.get(event.segment)[lead + t] += share;
                } else {
                    values[start + t] += share;
                }
            }
        }
        return new Regressor(
                name,
                values,
                IntStream.range(0, leads.length).boxed().collect(Collectors.toMap(s -> borders[s], before::get)));
    }
}
