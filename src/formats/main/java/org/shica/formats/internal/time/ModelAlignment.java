package org.shica.formats.internal.time;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Timing.Epoch;
import org.shica.formats.internal.signal.Timing.Kind;
import org.shica.formats.internal.signal.Track;
import org.shica.formats.time.EpochPairing;

/** Lines a view up with the samples that a model was fitted to, which it is about to join. */
record ModelAlignment(Timeline fitted, TimeOptions options, ReadWarnings remarks) {

    /** Returns a view of one file with the model's epochs and times, and refuses any view that has others. */
    Track placed(Track track) {
        Track placed = track;
        NamedRecording run =
                new NamedRecording(track.files().get(0), track.runs().get(0));
        if (!fitted.hasRate() || !run.timeline().hasRate()) {
            return track;
        } else if (Math.abs(run.recording().samplingRate() / fitted.samplingRate() - 1)
                > TimeAlignment.rateTolerance(run)) {
            throw new InvalidInputException(run.file() + " is sampled at "
                    + Failures.number(run.recording().samplingRate()) + " Hz, but the model was fitted at "
                    + Failures.number(fitted.samplingRate()) + " Hz. Give that rate to option 'resample'.");
        } else if (track.runs().size() == 1 && (run.timing().kind() != Kind.CONTINUOUS || options.align() != null)) {
            placed = track.with(
                    List.of(cut(byNumber(run).orElseGet(() -> byName(run))).recording()));
        }
        requireSameSegments(
                track.name(),
                Timeline.join(placed.runs().stream().map(Recording::timeline).toList()),
                run.timing().kind());
        return placed;
    }

    private NamedRecording byName(NamedRecording run) {
        boolean byName = run.timing().kind() == Kind.EVOKED
                ? fitted.segments().size() > 1
                : run.timing().kind() == Kind.EPOCHS
                        && options.epochs() != null
                        && options.epochs() != EpochPairing.AS_STORED;
        Map<String, Queue<Integer>> own = new HashMap<>();
        List<Segment> segments = run.timeline().segments();
        for (int s = 0; s < segments.size(); s++) {
            own.computeIfAbsent(segments.get(s).condition(), name -> new ArrayDeque<>())
                    .add(s);
        }
        if (!byName || fitted.segments().stream().noneMatch(wanted -> own.containsKey(wanted.condition()))) {
            return run;
        }
        List<Epochs.Slot> slots = new ArrayList<>();
        for (Segment wanted : fitted.segments()) {
            Integer found =
                    own.getOrDefault(wanted.condition(), new ArrayDeque<>()).poll();
            if (found == null
                    && own.containsKey(wanted.condition())
                    && slots.stream().noneMatch(slot -> slot.members().isEmpty())) {
                remarks.warn(
                        run.file(),
                        "lacks some repetitions of an event, so the others were paired with the model's in their"
                                + " order.");
            }
            slots.add(new Epochs.Slot(
                    wanted.run(),
                    new Epoch(wanted.condition(), 0, slots.size()),
                    found == null ? List.of() : List.of(found)));
        }
        return Epochs.arranged(run, slots);
    }

    /** Pairs epochs as the fit did, if both have numbers for the same trials and the view says which it lacks. */
    private Optional<NamedRecording> byNumber(NamedRecording run) {
        String saved = options.trials();
        List<Epoch> wanted = saved == null ? List.of() : FittedTrials.read(saved, fitted);
        List<Epoch> own = run.timing().epochs();
        if (wanted.isEmpty() || own.isEmpty() || own.get(0).log().events() == 0) {
            return Optional.empty();
        }
        return TrialNumbers.shared(List.of(wanted, own))
                .filter(trials -> trials.accountsForAll(1))
                .map(trials -> {
                    Map<Integer, List<Integer>> places = IntStream.range(0, own.size())
                            .boxed()
                            .collect(Collectors.groupingBy(e -> trials.numbers().get(1)[e]));
                    return Epochs.arranged(
                            run,
                            IntStream.range(0, wanted.size())
                                    .mapToObj(e -> new Epochs.Slot(
                                            fitted.segments().get(e).run(),
                                            wanted.get(e),
                                            places.getOrDefault(trials.numbers().get(0)[e], List.of())))
                                    .toList());
                });
    }

    private NamedRecording cut(NamedRecording run) {
        List<Segment> segments = run.timeline().segments();
        if (segments.size() != fitted.segments().size()) {
            return run;
        }
        Crop crop = new Crop(run, fitted.samplingRate(), 1);
        long[] borders = run.timeline().borders();
        for (int s = 0; s < segments.size(); s++) {
            Segment wanted = fitted.segments().get(s);
            long lead = Math.round((wanted.start() - segments.get(s).start()) * fitted.samplingRate());
            // Times that do not overlap are times of day.
            boolean apart = run.timing().kind() == Kind.TIMESTAMPED
                    && (lead >= segments.get(s).samples() || -lead >= wanted.samples());
            crop.take(s, s, (double) (borders[s] + (apart ? 0 : lead)), wanted.samples(), wanted.start());
        }
        NamedRecording cut = crop.result();
        if (cut.timeline().missingSamples() > 0) {
            remarks.note(
                    run.file(),
                    "lacks " + cut.timeline().missingSamples() + " of the model's " + fitted.samples()
                            + " samples, which count as missing.");
        }
        return cut;
    }

    private void requireSameSegments(String name, Timeline own, Kind kind) {
        int count = own.segments().size();
        for (int s = 0;
                s < count && count == fitted.segments().size() && (kind == Kind.EPOCHS || kind == Kind.EVOKED);
                s++) {
            Segment mine = own.segments().get(s);
            Segment theirs = fitted.segments().get(s);
            boolean named = count > 1
                    && !mine.condition().isEmpty()
                    && !theirs.condition().isEmpty()
                    && options.epochs() != EpochPairing.AS_STORED;
            if ((named && !mine.condition().equals(theirs.condition()))
                    || Math.abs(mine.start() - theirs.start()) * fitted.samplingRate() > 0.5) {
                throw new InvalidInputException(name + " does not line up with the model: its epoch " + s + " is \""
                        + mine.condition() + "\" from "
                        + Failures.number(mine.start()) + " s, and the model's is \"" + theirs.condition() + "\" from "
                        + Failures.number(theirs.start())
                        + " s. Pair them with option 'epochs=match', and cut them with option 'window'.");
            }
        }
    }
}
