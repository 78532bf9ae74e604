package org.shica.formats;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.formats.internal.bids.Sidecars;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Track;
import org.shica.formats.internal.time.TimeAlignment;
import org.shica.formats.internal.time.TimeOptions;
import org.shica.formats.space.Space;
import org.shica.internal.data.ChannelNames;
import org.shica.internal.data.Stretches;

/** Checks that a subject's runs have the same channels, and that subjects have the same runs. */
final class RunChecks {
    /**
     * In seconds. Scanners take from about 0.05 s to half a minute for a volume, so a time in the wrong unit, which is a
     * thousand times too long or too short, lies outside these.
     */
    private static final double MIN_TR = 0.02;

    private static final double MAX_TR = 40;

    private RunChecks() {}

    static void checkRuns(List<String> files, List<Recording> runs) {
        Recording first = runs.get(0);
        for (int r = 1; r < runs.size(); r++) {
            Recording run = runs.get(r);
            String difference = difference(first, run);
            if (!difference.isEmpty()) {
                throw new InvalidInputException(files.get(0) + " and " + files.get(r) + " are runs of one subject, but "
                        + difference + ". Give every run the same channels.");
            }
        }
    }

    /** Spreadsheets pad a table with empty rows, so those at its end are missing samples only where another goes on. */
    static List<Track> withEmptyTails(List<Track> tracks) {
        Map<Integer, Long> longest = new HashMap<>();
        for (Track track : tracks) {
            IntStream.range(0, track.runs().size())
                    .forEach(r -> longest.merge(r, track.runs().get(r).samples(), Math::max));
        }
        return eachRun(tracks, (track, r) -> {
            Recording run = track.runs().get(r);
            long lacking = longest.getOrDefault(r, 0L) - run.samples();
            return lacking <= run.origin().emptyTail() && isContinuous(run) ? lengthened(run, lacking) : run;
        });
    }

    /**
     * Returns views whose runs go on, as missing, to the end of the longest of their kind and rate.
     *
     * @param fitted the lengths of the runs that the views are to join; empty if there are none
     */
    static List<Track> withShortRuns(List<Track> tracks, List<Long> fitted, ReadWarnings remarks) {
        Map<String, Recording> longest = new HashMap<>();
        for (Track track : tracks) {
            IntStream.range(0, track.runs().size())
                    .forEach(r -> longest.merge(
                            label(track, r), track.runs().get(r), (a, b) -> b.samples() > a.samples() ? b : a));
        }
        return eachRun(tracks, (track, r) -> {
            Recording run = track.runs().get(r);
            Recording other = longest.getOrDefault(label(track, r), run);
            long lacking = (fitted.size() == track.runs().size() ? fitted.get(r) : other.samples()) - run.samples();
            if (lacking <= 0
                    || !isContinuous(run)
                    || !isContinuous(other)
                    || differ(run.samplingRate(), other.samplingRate())) {
                return run;
            }
            remarks.warn(
                    track.files().get(r),
                    "has " + run.samples() + " of " + (run.samples() + lacking) + " samples. It was taken to start with"
                            + " the others and to end early, so its last " + lacking + " count as missing.");
            return lengthened(run, lacking);
        });
    }

    private static List<Track> eachRun(List<Track> tracks, BiFunction<Track, Integer, Recording> change) {
        return tracks.stream()
                .map(track -> track.with(IntStream.range(0, track.runs().size())
                        .mapToObj(r -> change.apply(track, r))
                        .toList()))
                .toList();
    }

    private static String label(Track track, int run) {
        return Set.copyOf(track.labels()).size() == track.runs().size()
                ? track.labels().get(run)
                : Integer.toString(run);
    }

    private static boolean isContinuous(Recording run) {
        return run.timing().kind() == Timing.Kind.CONTINUOUS
                && run.timeline().segments().size() == 1;
    }

    private static Recording lengthened(Recording run, long lacking) {
        return lacking == 0
                ? run
                : run.cut(
                        Stretches.of(List.of(new Span(0, run.samples()), Stretches.gap(lacking))),
                        run.timing().withPauses(List.of(new Span(run.samples(), run.samples() + lacking))));
    }

    private static boolean differ(double rate, double otherRate) {
        return Math.abs(rate - otherRate) > TimeAlignment.RATE_TOLERANCE * otherRate;
    }

    /** Returns why a stated time between volumes cannot be right. Surfaces may also hold MEG, which is quick. */
    static Optional<String> impossibleTr(List<Track> tracks, TimeOptions options) {
        for (Track track : options.samplingRate() == null ? tracks : List.<Track>of()) {
            for (int r = 0; r < track.runs().size(); r++) {
                Recording run = track.runs().get(r);
                String file = track.files().get(r);
                double interval = 1 / run.samplingRate();
                boolean tooLong = interval > MAX_TR
                        && (run.space() != null
                                || Sidecars.repetitionTime(Path.of(file)).isPresent());
                if (tooLong
                        || (interval < MIN_TR
                                && run.space() != null
                                && run.space().volume().isPresent())) {
                    return Optional.of(file + " states " + Failures.number(interval) + " s between volumes, so seconds"
                            + " and milliseconds may be mixed up. Give the time in seconds with option 'tr', which is"
                            + " probably " + Failures.number(tooLong ? interval / 1000 : interval * 1000) + ".");
                }
            }
        }
        return Optional.empty();
    }

    /** Views of one run each are left to the engine, which compares their lengths. */
    static void checkLengths(List<ViewSource> views) {
        ViewInfo first = views.get(0).info();
        for (ViewSource view : views) {
            List<Long> runs = view.info().runs();
            if (Math.max(runs.size(), first.runs().size()) > 1 && !runs.equals(first.runs())) {
                throw new InvalidInputException("The runs do not line up: " + first.name() + " has runs of "
                        + first.runs() + " samples, but " + view.info().name() + " has " + runs
                        + ". Give every subject the same runs, cut to the same lengths, or pass option"
                        + " 'allow-missing' to the fit if some ended early.");
            }
        }
    }

    /** Recordings of equal length that state different rates may only have wrong headers, so this is no refusal. */
    static void checkRates(List<Track> views, ReadWarnings remarks) {
        String leader = "";
        double rate = Double.NaN;
        for (Track view : views) {
            for (int r = 0; r < view.runs().size(); r++) {
                double own = view.runs().get(r).samplingRate();
                if (Double.isNaN(rate)) {
                    leader = view.files().get(r);
                    rate = own;
                }
                checkRate(view.files().get(r), own, leader, rate, remarks);
            }
        }
    }

    private static String difference(Recording first, Recording run) {
        if (first.channelCount() != run.channelCount()) {
            return "they have " + first.channelCount() + " and " + run.channelCount() + " channels";
        }
        List<String> names = ChannelNames.canonical(first.channelNames());
        List<String> own = ChannelNames.canonical(run.channelNames());
        for (int c = 0; c < Math.min(first.channels().size(), run.channels().size()); c++) {
            Channel a = first.channels().get(c);
            Channel b = run.channels().get(c);
            if (!names.get(c).equals(own.get(c))) {
                return "channel " + c + " is " + a.name() + " in one and " + b.name() + " in the other";
            } else if (!a.unit().equals(b.unit())
                    && !a.unit().isEmpty()
                    && !b.unit().isEmpty()) {
                return "channel " + a.name() + " is in " + a.unit() + " in one and in " + b.unit() + " in the other";
            }
        }
        Space one = first.space();
        Space other = run.space();
        return one == null || other == null
                ? ""
                : other.difference(one)
                        .map(how -> "the second lies elsewhere: " + how)
                        .orElse("");
    }

    private static void checkRate(String name, double rate, String otherName, double otherRate, ReadWarnings remarks) {
        if (differ(rate, otherRate)) {
            remarks.warn(
                    name,
                    String.format(
                            Locale.ROOT,
                            "sampled at %.6g Hz, but %s at %.6g Hz. Samples must line up in time: pass option"
                                    + " 'resample', or correct the headers' rate with option 'tr' or option"
                                    + " 'sampling-rate'.",
                            rate,
                            otherName,
                            otherRate));
        }
    }
}
