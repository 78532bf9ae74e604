package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Span;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.StoredFormat;

/** Turns pauses, bad spans and joins into missing stretches and run borders, so that none of them shifts time. */
record GapRules(TimeOptions options, ReadWarnings remarks) {
    /** MNE's rule. It writes its annotations to BrainVision as comments. */
    private static final Pattern BAD = Pattern.compile("(?is)(comment/)?bad.*");

    private static final Pattern NOT_RECORDED = Pattern.compile("(?i)(comment/)?bad_acq_skip");
    private static final Pattern JOIN = Pattern.compile("(?i)(comment/)?((bad |edge )?boundary|new segment/?)");

    /**
     * A pause counts as missing, unless the files line up without it: then it lay before, between or after the
     * stimuli, and only ends a run.
     */
    List<NamedRecording> withPauses(List<NamedRecording> stored) {
        List<NamedRecording> runs = stored.stream().map(GapRules::withJoins).toList();
        if (options.align() == null) {
            runs = withCommonBorders(withoutIdlePauses(runs));
        }
        for (NamedRecording run : runs) {
            if (!run.timeline().missing().isEmpty()) {
                remarks.note(run.file(), "the stretches that were not recorded, or were cut out, count as missing.");
            }
            if (run.timeline().runs().size() > 1) {
                remarks.note(
                        run.file(), "the recording was paused or joined, and a new run starts at each such place.");
            }
        }
        return runs;
    }

    List<NamedRecording> withLostRows(List<NamedRecording> runs) {
        runs.stream()
                .filter(run -> !run.timeline().missing().isEmpty())
                .forEach(run -> remarks.note(run.file(), "the rows that its times skip count as missing."));
        return runs;
    }

    List<NamedRecording> withBadSpans(List<NamedRecording> runs) {
        return runs.stream().map(this::withBadSpans).toList();
    }

    /** Refuses recordings of one length that jump in time at different places, by amounts that nobody knows. */
    List<NamedRecording> requireSameBorders(List<NamedRecording> runs) {
        NamedRecording first = runs.get(0);
        for (NamedRecording run : runs) {
            if (!run.timeline().runs().equals(first.timeline().runs())) {
                NamedRecording broken =
                        run.timeline().runs().size() > first.timeline().runs().size() ? run : first;
                if (broken.timeline().runs().size() > 1) {
                    throw new InvalidInputException(broken.file() + " was paused or joined without saying for how long,"
                            + " which gives it runs of "
                            + broken.timeline().runs() + " samples, but "
                            + (broken.equals(run) ? first : run).file() + " has "
                            + (broken.equals(run) ? first : run).timeline().runs()
                            + ". Choose a stretch without such a place with option 'align' and option 'window', or"
                            + " save each part as a run.");
                }
            }
        }
        return runs;
    }

    private NamedRecording withBadSpans(NamedRecording run) {
        List<Span> spans = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (Event event : annotations(run)) {
            Span span = new Span(Math.round(event.onset()), Math.round(event.onset() + event.duration()));
            if (span.samples() > 0 && NOT_RECORDED.matcher(event.name()).matches()) {
                spans.add(span);
            } else if (span.samples() > 0
                    && !options.keepBadSpans()
                    && BAD.matcher(event.name()).matches()) {
                spans.add(span);
                names.add(Failures.quote(event.name()));
            }
        }
        if (!names.isEmpty()) {
            remarks.note(
                    run.file(),
                    "the spans annotated as "
                            + Failures.list(names.stream().distinct().sorted().toList())
                            + " count as missing. Option 'keep-bad-spans' fits them.");
        }
        return spans.isEmpty() ? run : run.with(run.recording().alsoMissing(spans));
    }

    static boolean marksGap(Event event) {
        return BAD.matcher(event.name()).matches() || marksJoin(event);
    }

    static boolean marksJoin(Event event) {
        return JOIN.matcher(event.name()).matches();
    }

    private static List<Event> annotations(NamedRecording run) {
        return run.recording().origin().format().annotatesGaps()
                ? run.timeline().events()
                : List.of();
    }

    private static NamedRecording withJoins(NamedRecording run) {
        List<Long> joins = annotations(run).stream()
                .filter(GapRules::marksJoin)
                .map(event -> Math.round(event.onset()))
                .toList();
        return joins.isEmpty() ? run : run.with(run.recording().withRunsAt(joins));
    }

    private static List<NamedRecording> withoutIdlePauses(List<NamedRecording> runs) {
        if (sameLengths(runs)
                && runs.stream().anyMatch(run -> run.recording().origin().format() == StoredFormat.HDF5)) {
            // Fill values hold the place of samples, and are no pauses.
            return runs;
        }
        List<NamedRecording> trimmed =
                runs.stream().map(run -> without(run, false)).toList();
        List<NamedRecording> closed =
                runs.stream().map(run -> without(run, true)).toList();
        if (!sameLengths(trimmed)
                && closed.stream().map(run -> run.timeline().runs()).distinct().count() == 1) {
            return closed;
        }
        return sameLengths(runs) && !sameLengths(trimmed) ? runs : trimmed;
    }

    /** Takes out the pauses at the ends, and perhaps those inside, which then become run borders. */
    private static NamedRecording without(NamedRecording run, boolean inside) {
        Timeline timeline = run.timeline();
        List<Span> kept = new ArrayList<>();
        List<Long> borders = new ArrayList<>();
        long from = 0;
        long length = 0;
        for (Span pause : timeline.missing()) {
            if (inside || pause.from() == 0 || pause.to() == timeline.samples()) {
                kept.add(new Span(from, pause.from()));
                length += pause.from() - from;
                borders.add(length);
                from = pause.to();
            }
        }
        if (kept.isEmpty()) {
            return run;
        }
        kept.add(new Span(from, timeline.samples()));
        return run.with(run.recording().select(kept).withRunsAt(borders));
    }

    /** Recordings of one length give no sign that time was lost, so each takes the borders of all. */
    private List<NamedRecording> withCommonBorders(List<NamedRecording> runs) {
        if (!sameLengths(runs)
                || runs.stream().map(run -> run.timeline().runs()).distinct().count() == 1) {
            return runs;
        }
        runs.stream()
                .filter(run -> run.timeline().runs().size() > 1)
                .forEach(run -> remarks.warn(
                        run.file(),
                        "was paused or joined where others were not, without saying for how long. Since the lengths"
                                + " agree, no time was taken as lost; check that it lines up after that place."));
        List<Long> borders = runs.stream()
                .flatMap(run -> Arrays.stream(run.timeline().borders()).boxed())
                .toList();
        return runs.stream()
                .map(run -> run.with(run.recording().withRunsAt(borders)))
                .toList();
    }

    private static boolean sameLengths(List<NamedRecording> runs) {
        return runs.stream().map(run -> run.recording().samples()).distinct().count() == 1;
    }
}
