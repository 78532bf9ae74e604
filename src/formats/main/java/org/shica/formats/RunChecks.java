package org.shica.formats;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Track;
import org.shica.formats.internal.time.TimeAlignment;
import org.shica.formats.space.Space;
import org.shica.internal.data.Stretches;

/** Checks that a subject's runs have the same channels, and that subjects have the same runs. */
final class RunChecks {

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
        return tracks.stream()
                .map(track -> track.with(IntStream.range(0, track.runs().size())
                        .mapToObj(r -> lengthened(track.runs().get(r), longest.getOrDefault(r, 0L)))
                        .toList()))
                .toList();
    }

    private static Recording lengthened(Recording run, long samples) {
        long lacking = samples - run.samples();
        return lacking == 0
                        || lacking > run.origin().emptyTail()
                        || run.timing().kind() != Timing.Kind.CONTINUOUS
                ? run
                : run.cut(
                        Stretches.of(List.of(new Span(0, run.samples()), Stretches.gap(lacking))),
                        run.timing().withPauses(List.of(new Span(run.samples(), samples))));
    }

    /** Views of one run each are left to the engine, which compares their lengths. */
    static void checkLengths(List<ViewSource> views) {
        ViewInfo first = views.get(0).info();
        for (ViewSource view : views) {
            List<Long> runs = view.info().runs();
            if (Math.max(runs.size(), first.runs().size()) > 1 && !runs.equals(first.runs())) {
                throw new InvalidInputException("The runs do not line up: " + first.name() + " has runs of "
                        + first.runs() + " samples, but " + view.info().name() + " has " + runs
                        + ". Give every subject the same runs, cut to the same lengths.");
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
        for (int c = 0; c < Math.min(first.channels().size(), run.channels().size()); c++) {
            Channel a = first.channels().get(c);
            Channel b = run.channels().get(c);
            if (!a.name().equals(b.name())) {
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
        if (Math.abs(rate - otherRate) > TimeAlignment.RATE_TOLERANCE * otherRate) {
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
