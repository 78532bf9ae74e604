package org.shica.formats.internal.time;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing.Kind;
import org.shica.formats.internal.signal.Track;

/** Makes sample t the same moment of the stimulus in every view, or says why it cannot be. */
public record TimeAlignment(TimeOptions options, ReadWarnings remarks, EventClocks clocks) {
    /** Rates that differ by less than this share are the same. */
    public static final double RATE_TOLERANCE = 1e-4;

    /** A rate that is worked out from a column of times is no more exact than this. */
    private static final double TABLE_RATE_TOLERANCE = 0.01;

    /** Recordings are compared with those of the same run and kind. Others can only be paired by row. */
    private record Group(String run, Kind kind) {}

    private record Place(int track, int run) {}

    /** Returns a recording with the rate that was given and the events of its side file and trigger channels. */
    public Recording completed(Path file, Recording recording) {
        Recording described =
                BidsEvents.added(file, withGivenRate(file, recording), List.of("trial_type", "value"), remarks);
        if (lacksAnchor(described)) {
            described = BidsEvents.added(file, described, List.of("value", "trial_type"), new ReadWarnings());
        }
        return Triggers.added(file, described, described, remarks);
    }

    /** Returns the views, with each run lined up with the same run of the others. */
    public List<Track> of(List<Track> tracks) {
        return of(tracks, true);
    }

    private List<Track> of(List<Track> tracks, boolean byTrialNumber) {
        Map<Group, List<Place>> groups = new LinkedHashMap<>();
        List<List<Recording>> result = new ArrayList<>();
        for (Track track : tracks) {
            boolean labelled =
                    track.labels().stream().distinct().count() == track.runs().size();
            for (int r = 0; r < track.runs().size(); r++) {
                String run = labelled && options.allowMissing() ? track.labels().get(r) : Integer.toString(r);
                groups.computeIfAbsent(
                                new Group(run, track.runs().get(r).timing().kind()), key -> new ArrayList<>())
                        .add(new Place(result.size(), r));
            }
            result.add(new ArrayList<>(track.runs()));
        }
        groups.forEach((group, places) -> {
            List<NamedRecording> lined = lineUp(
                    group,
                    byTrialNumber,
                    places.stream()
                            .map(place -> run(tracks.get(place.track), place.run))
                            .toList());
            for (int i = 0; i < places.size(); i++) {
                result.get(places.get(i).track)
                        .set(places.get(i).run, lined.get(i).recording());
            }
        });
        List<Track> lined = new ArrayList<>();
        tracks.forEach(track -> lined.add(track.with(List.copyOf(result.get(lined.size())))));
        return lined;
    }

    /** Returns the views, lined up with the samples that a model was fitted to. */
    public List<Track> alongside(Timeline fitted, List<Track> tracks) {
        return of(tracks, options.trials() != null).stream()
                .map(new ModelAlignment(fitted, options, remarks)::placed)
                .toList();
    }

    /** Returns the views lined up, or else as they are, with a warning of why a fit would refuse them. */
    public List<Track> ifPossible(List<Track> tracks) {
        try {
            return of(tracks);
        } catch (InvalidInputException refusal) {
            remarks.warn("A fit would stop", String.valueOf(refusal.getMessage()));
            return tracks;
        }
    }

    /** Returns the relative difference within which another rate is the same as this run's. */
    static double rateTolerance(NamedRecording run) {
        return run.timing().kind() == Kind.TIMESTAMPED ? TABLE_RATE_TOLERANCE : RATE_TOLERANCE;
    }

    private boolean lacksAnchor(Recording recording) {
        String align = options.align();
        return align != null
                && !align.equals(AlignmentEvents.FIRST_SAMPLE)
                && AlignmentEvents.named(recording.timeline(), align).isEmpty();
    }

    private static NamedRecording run(Track track, int index) {
        Recording recording = track.runs().get(index);
        String part = recording.origin().part();
        return new NamedRecording(track.files().get(index) + (part.isEmpty() ? "" : "[" + part + "]"), recording);
    }

    private List<NamedRecording> lineUp(Group group, boolean byTrialNumber, List<NamedRecording> stored) {
        Kind kind = group.kind;
        GapRules gaps = new GapRules(options, remarks);
        Cropping cropping = new Cropping(options, remarks);
        if (options.condition() != null && (kind == Kind.CONTINUOUS || kind == Kind.TIMESTAMPED)) {
            stored.forEach(run -> remarks.warn(
                    run.file(), "option 'condition' was not applied, since it is for epochs and evoked responses."));
        }
        return switch (kind) {
            case CONTINUOUS ->
                gaps.requireSameBorders(cropping.of(clocks.set(group.run, gaps.withBadSpans(gaps.withPauses(stored)))));
            case TIMESTAMPED -> cropping.of(gaps.withLostRows(stored));
            case EPOCHS -> cropping.of(new Epochs(options, remarks).paired(gaps.withBadSpans(stored), byTrialNumber));
            case EVOKED -> cropping.of(Conditions.inOneOrder(stored, options.condition(), remarks));
        };
    }

    private Recording withGivenRate(Path file, Recording recording) {
        Double given = options.samplingRate();
        Timeline timeline = recording.timeline();
        if (given == null) {
            return recording;
        }
        double stretch = timeline.hasRate() ? timeline.samplingRate() / given : 1;
        if (Math.abs(stretch - 1) > RATE_TOLERANCE) {
            remarks.warn(
                    file,
                    "states a rate of " + Failures.number(timeline.samplingRate()) + " Hz, but the "
                            + Failures.number(given)
                            + " Hz that you gave was taken. To change the rate of the samples, use option 'resample'.");
        }
        List<Segment> segments = timeline.segments().stream()
                .map(s -> new Segment(s.run(), s.samples(), s.start() * stretch, s.condition()))
                .toList();
        return recording.withTimeline(timeline.withSamplingRate(given).withSegments(segments));
    }
}
