package org.shica.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.Projected;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Reordered;
import org.shica.formats.internal.signal.Rounding;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Track;
import org.shica.formats.internal.time.TimeAlignment;
import org.shica.formats.space.Space;

/** Turns a subject's files into views: reads each run, picks its channels, projects them and joins the runs. */
final class ViewAssembler {
    private final RecordingReader recordings;
    private final RunReader reader;
    private final ChannelPicker picker;
    private final TimeAlignment alignment;
    private final Projectors projectors;
    private final ReadWarnings remarks;

    /** {@code alone} says that one subject is the whole input, so that its file should hold every view. */
    ViewAssembler(ReadOptions options, boolean alone, TimeAlignment alignment, ReadWarnings remarks) {
        this.alignment = alignment;
        this.projectors = options.projectors();
        this.remarks = remarks;
        this.picker = new ChannelPicker(options, remarks);
        this.recordings = new RecordingReader(options, alone, picker::wants, remarks);
        this.reader = new RunReader(recordings, options, remarks);
    }

    List<Track> tracksOf(List<Subject> subjects) {
        recordings.readAhead(subjects.stream()
                .flatMap(subject -> subject.files().stream())
                .map(Path::of)
                .toList());
        return subjects.stream().flatMap(subject -> tracksOf(subject).stream()).toList();
    }

    private List<Track> tracksOf(Subject subject) {
        List<List<Recording>> byFile = new ArrayList<>();
        List<String> files = new ArrayList<>();
        for (List<Path> run : subject.filesByRun()) {
            Path file = run.get(0);
            files.add(file.toString());
            byFile.add(reader.read(run, subject));
            if (byFile.get(byFile.size() - 1).size() != byFile.get(0).size()) {
                throw new InvalidInputException(
                        subject.files().get(0) + " and " + file + " are runs of " + subject.name()
                                + ", but hold different numbers of subjects. Put the same subjects in every run.");
            }
        }
        List<Track> views = new ArrayList<>();
        for (int v = 0; v < byFile.get(0).size(); v++) {
            List<Recording> runs = new ArrayList<>();
            for (List<Recording> inFile : byFile) {
                Path file = Path.of(files.get(runs.size()));
                Recording run = alignment.completed(file, picker.named(file.toString(), inFile.get(v)));
                runs.add(runs.isEmpty() ? run : Reordered.like(runs.get(0).channelNames(), run));
            }
            RunChecks.checkRuns(files, runs);
            String part = runs.get(0).origin().part();
            String name = part.isEmpty() ? subject.name() : subject.name() + "[" + part + "]";
            List<Recording> picked = new ArrayList<>();
            picker.pick(name, runs).forEach(run -> picked.add(projected(files.get(picked.size()), run)));
            noteWeakHighPass(name, picked);
            views.add(FillValues.asMissing(new Track(name, files, subject.runs(), picked), remarks));
        }
        return views;
    }

    private void noteWeakHighPass(String view, List<Recording> runs) {
        runs.stream()
                .filter(run -> run.timing().kind() == Timing.Kind.CONTINUOUS)
                .flatMap(run -> run.channels().stream())
                .filter(channel -> channel.drifts() && channel.highPass() > 0)
                .findFirst()
                .ifPresent(channel -> remarks.note(
                        view,
                        "its high-pass of " + Failures.number(Math.rint(channel.highPass() * 1e4) / 1e4)
                                + " Hz lets drift through, so it counts as none."));
    }

    private Recording projected(String file, Recording run) {
        if (!Projected.isDue(run)) {
            return run;
        } else if (projectors == Projectors.IGNORE) {
            remarks.note(file, "its stored projectors were not applied. Option 'projectors=apply' applies them.");
            return run;
        }
        remarks.note(file, "its stored projectors were applied. Option 'projectors=ignore' leaves them unapplied.");
        return Projected.of(file, run);
    }

    static FileView join(Track track) {
        List<Recording> runs = track.runs();
        Recording first = runs.get(0);
        Rounding rounding =
                runs.stream().map(Recording::rounding).reduce(Rounding::coarser).orElseThrow();
        List<String> types = first.channels().stream().map(Channel::type).toList();
        ViewInfo info = ViewInfo.of(track.name(), first.channelCount(), first.samples())
                .withTimeline(Timeline.join(runs.stream()
                        .map(run -> withEventsInside(run.timeline()))
                        .toList()))
                .withConfounds(
                        Confounds.join(runs.stream().map(Recording::confounds).toList()))
                .withChannelNames(first.channelNames())
                .withChannelTypes(types.contains("") ? List.of() : types)
                .withKind(kind(runs))
                .withSteps(rounding.steps());
        return new FileView(
                rounding.singlePrecision() ? info.withSinglePrecision() : info,
                describe(track, first),
                Splice.joined(
                        runs.stream().flatMap(run -> run.pieces().stream()).toList()));
    }

    /** Once runs are joined, an event outside its own would lie in a neighbour. */
    private static Timeline withEventsInside(Timeline run) {
        double samples = (double) run.samples();
        List<Timeline.Event> inside = new ArrayList<>();
        for (Timeline.Event event : run.events()) {
            double end = event.onset() + event.duration();
            if (event.onset() < 0 && (event.onset() >= -0.5 || end > 0)) {
                inside.add(new Timeline.Event(event.name(), 0, Math.max(end, 0)));
            } else if (event.onset() >= 0 && event.onset() < samples) {
                inside.add(event);
            }
        }
        return run.withEvents(inside);
    }

    private static ViewInfo.Kind kind(List<Recording> runs) {
        Recording first = runs.get(0);
        if (first.space() != null && !(first.space() instanceof Space.Channels)) {
            return ViewInfo.Kind.BOLD;
        } else if (runs.stream().allMatch(run -> run.timing().kind() == Timing.Kind.CONTINUOUS)) {
            boolean drifts =
                    runs.stream().flatMap(run -> run.channels().stream()).anyMatch(Channel::drifts);
            return drifts ? ViewInfo.Kind.UNFILTERED : ViewInfo.Kind.OTHER;
        }
        return runs.stream().allMatch(ViewAssembler::isAverageOrHasBaseline) || areConditions(runs)
                ? ViewInfo.Kind.EVOKED
                : ViewInfo.Kind.OTHER;
    }

    private static boolean isAverageOrHasBaseline(Recording run) {
        return run.timing().kind() == Timing.Kind.EVOKED
                || (run.timing().kind() != Timing.Kind.CONTINUOUS
                        && run.timeline().segments().get(0).start() < 0);
    }

    /** Runs that repeat a condition are sessions, and each may have an offset of its own. */
    private static boolean areConditions(List<Recording> runs) {
        Map<String, Integer> runOf = new HashMap<>();
        return Timeline.join(runs.stream().map(Recording::timeline).toList()).segments().stream()
                .allMatch(epoch -> !epoch.condition().isEmpty()
                        && runOf.computeIfAbsent(epoch.condition(), name -> epoch.run()) == epoch.run());
    }

    private static ViewDescription describe(Track track, Recording recording) {
        Recording.Origin origin = recording.origin();
        String unit = recording.channels().stream()
                .map(Channel::unit)
                .filter(known -> !known.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
        Space space = recording.space() != null ? recording.space() : channelSpace(recording);
        return new ViewDescription(
                track.name(),
                track.files(),
                origin.format().label(),
                origin.layout(),
                origin.storedType(),
                recording.samplingRate(),
                unit,
                space,
                recording.projectors());
    }

    private static Space channelSpace(Recording recording) {
        double[][] positions =
                recording.channels().stream().map(Channel::position).toArray(double[][]::new);
        boolean any = Arrays.stream(positions).anyMatch(position -> position.length > 0);
        Arrays.setAll(
                positions,
                c -> positions[c].length > 0 ? positions[c] : new double[] {Double.NaN, Double.NaN, Double.NaN});
        return new Space.Channels(
                recording.channelCount(), recording.channelNames(), any ? positions : new double[0][]);
    }
}
