package org.shica.formats;

import java.util.List;
import java.util.Set;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.Piece;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Track;
import org.shica.internal.data.SegmentReader;

/**
 * The runs of a study by their labels, which say what a subject lacks.
 *
 * @param labels every label that some subject has, in order
 */
record RunPlan(List<String> labels) {
    /** Refuses subjects whose labelled runs differ, unless the options allow missing runs. */
    static RunPlan of(List<Subject> subjects, ReadOptions options) {
        List<Subject> labelled =
                subjects.stream().filter(subject -> !subject.runs().isEmpty()).toList();
        for (Subject subject : labelled) {
            Subject first = labelled.get(0);
            boolean placeable = options.missingRuns() && hasDistinctRuns(first) && hasDistinctRuns(subject);
            if (!subject.runs().equals(first.runs()) && !placeable) {
                throw new InvalidInputException("The runs do not line up: " + first.name() + " has the runs "
                        + first.runs() + ", but " + subject.name() + " has " + subject.runs() + ". Give every subject"
                        + " the same runs, pair"
                        + " them yourself in a"
                        + " table with option"
                        + " 'runs', or pass"
                        + " option"
                        + " 'allow-missing' to"
                        + " the fit to count a"
                        + " run as missing from"
                        + " a subject who lacks"
                        + " it.");
            }
        }
        return new RunPlan(labelled.stream()
                .flatMap(subject -> subject.runs().stream())
                .distinct()
                .sorted(NaturalOrder::compare)
                .toList());
    }

    /** Returns a view with NaN for each run that its subject lacks, as long as that run is in the other views. */
    Track completed(Track view, List<Track> all, ReadWarnings remarks) {
        List<String> own = view.labels();
        List<String> lacking =
                labels.stream().filter(label -> !own.contains(label)).toList();
        if (own.isEmpty() || lacking.isEmpty()) {
            return view;
        }
        remarks.warn(view.name(), "lacks the runs " + lacking + ", whose samples count as missing.");
        List<Recording> runs = labels.stream()
                .map(label -> own.contains(label)
                        ? run(label, List.of(view))
                        : blank(view.runs().get(0), run(label, all).timing()))
                .toList();
        return new Track(view.name(), view.files(), labels, runs);
    }

    private static Recording run(String label, List<Track> views) {
        Track holder = views.stream()
                .filter(view -> view.labels().contains(label))
                .findFirst()
                .orElseThrow();
        return holder.runs().get(holder.labels().indexOf(label));
    }

    /** Returns a run with one recording's channels, another's timing, and no data. */
    private static Recording blank(Recording channels, Timing timing) {
        long samples = timing.timeline().samples();
        Timeline empty = timing.timeline().withEvents(List.of()).alsoMissing(List.of(new Span(0, samples)));
        return channels.withPieces(List.of(new Blank(channels.channelCount(), samples)), timing.with(empty));
    }

    private record Blank(int channels, long samples) implements Piece {
        @Override
        public Piece select(int[] kept) {
            return new Blank(kept.length, samples);
        }

        @Override
        public ViewReader open() {
            return SegmentReader.MISSING;
        }

        @Override
        public long bytesWhileOpen() {
            return 0;
        }
    }

    private static boolean hasDistinctRuns(Subject subject) {
        return Set.copyOf(subject.runs()).size() == subject.runs().size();
    }
}
