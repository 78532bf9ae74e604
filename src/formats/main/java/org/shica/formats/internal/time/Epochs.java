package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.DropLog;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Timing.Epoch;
import org.shica.formats.time.EpochPairing;
import org.shica.internal.data.Stretches;

/** Chooses the epochs of the wanted conditions, and pairs them across views by their events. */
record Epochs(TimeOptions options, ReadWarnings remarks) {

    /**
     * One segment of the result.
     *
     * @param members the stored epochs whose mean it is; none if it is missing
     */
    record Slot(int run, Epoch label, List<Integer> members) {}

    /** What paired epochs have in common. {@code run} is the place of their condition among those listed. */
    private record Key(int run, String condition, int repetition) {}

    /** Unless {@code byNumber}, the repetitions of an event are paired as they lie, whatever numbers they have. */
    List<NamedRecording> paired(List<NamedRecording> runs, boolean byNumber) {
        EpochPairing pairing = options.epochs();
        Optional<TrialNumbers> trials = byNumber
                ? TrialNumbers.shared(
                        runs.stream().map(run -> run.timing().epochs()).toList())
                : Optional.empty();
        Comparator<Key> byCode = byCode(runs);
        List<Epoch> known =
                runs.stream().flatMap(run -> run.timing().epochs().stream()).toList();
        List<String> conditions = known.stream()
                .map(epoch -> new Key(0, epoch.condition(), 0))
                .distinct()
                .sorted(byCode)
                .map(Key::condition)
                .toList();
        List<Map<Key, List<Integer>>> keyed = IntStream.range(0, runs.size())
                .mapToObj(v -> keyed(
                        runs.get(v),
                        known,
                        conditions,
                        trials.map(found -> found.numbers().get(v)).orElse(null)))
                .toList();
        if (pairing == null) {
            requireSameSequence(runs, keyed);
        } else if (pairing != EpochPairing.AS_STORED) {
            checkOverlap(runs, keyed);
        }
        if (runs.size() > 1 && (pairing == null || pairing == EpochPairing.MATCH)) {
            remarkOnGuesses(runs, keyed, trials.orElse(null));
        }
        List<Key> all = keyed.stream()
                .flatMap(keys -> keys.keySet().stream())
                .distinct()
                .sorted(byCode)
                .toList();
        boolean inPlace = pairing == null || pairing == EpochPairing.AS_STORED;
        Optional<DropLog> log = trials.filter(found -> pairing == null || pairing == EpochPairing.MATCH)
                .map(TrialNumbers::log);
        List<NamedRecording> paired = new ArrayList<>();
        for (int v = 0; v < runs.size(); v++) {
            Map<Key, List<Integer>> own = keyed.get(v);
            paired.add(arranged(runs.get(v), slots(inPlace ? List.copyOf(own.keySet()) : all, own, log)));
        }
        return paired;
    }

    /** Returns a recording with one segment for each slot. A missing one has the length and start of the first epoch. */
    static NamedRecording arranged(NamedRecording run, List<Slot> slots) {
        Recording stored = run.recording();
        Timeline timeline = run.timeline();
        long[] borders = timeline.borders();
        List<Segment> segments = new ArrayList<>();
        List<Span> missing = new ArrayList<>();
        List<Span> cuts = new ArrayList<>();
        List<Average.Group> groups = new ArrayList<>();
        long at = 0;
        boolean unmoved = true;
        for (Slot slot : slots) {
            Segment shape = timeline.segments().get(slot.members.isEmpty() ? 0 : slot.members.get(0));
            long[] starts = slot.members.stream().mapToLong(e -> borders[e]).toArray();
            requireOneShape(run, slot, shape);
            segments.add(new Segment(slot.run, shape.samples(), shape.start(), slot.label.condition()));
            cuts.add(
                    starts.length == 0
                            ? Stretches.gap(shape.samples())
                            : new Span(starts[0], starts[0] + shape.samples()));
            groups.add(new Average.Group(starts, shape.samples()));
            for (Span span : groups.get(groups.size() - 1).missingInAll(timeline.missing())) {
                missing.add(span.shifted(at));
            }
            unmoved &= starts.length == 1 && starts[0] == at;
            at += shape.samples();
        }
        Timing timing = new Timing(
                run.timing().kind(),
                new Timeline(timeline.samplingRate(), segments, List.of(), missing),
                slots.stream().map(Slot::label).toList());
        if (unmoved && at == stored.samples()) {
            return run.with(stored.withTiming(timing));
        }
        return run.with(
                slots.stream().allMatch(slot -> slot.members.size() <= 1)
                        ? stored.cut(Stretches.of(cuts), timing)
                        : stored.withPieces(List.of(new Average(Splice.joined(stored.pieces()), groups)), timing));
    }

    private static Comparator<Key> byCode(List<NamedRecording> runs) {
        Map<String, Long> codes = new HashMap<>();
        runs.forEach(
                run -> run.timing().epochs().forEach(epoch -> codes.merge(epoch.condition(), epoch.code(), Math::min)));
        return Comparator.comparingInt(Key::run)
                .thenComparingLong(key -> codes.getOrDefault(key.condition, 0L))
                .thenComparing(Key::condition, NaturalOrder::compare)
                .thenComparingInt(Key::repetition);
    }

    /**
     * Returns the chosen epochs by their keys, in the order of the conditions and then of the file.
     *
     * @param trials a number for each epoch; without them, repetitions are counted as they lie
     */
    private Map<Key, List<Integer>> keyed(
            NamedRecording run, List<Epoch> known, List<String> conditions, int @Nullable [] trials) {
        List<Epoch> epochs = run.timing().epochs();
        String wanted = options.condition();
        boolean listed = wanted != null && !Conditions.isAll(wanted, conditions);
        List<List<Integer>> groups =
                List.of(IntStream.range(0, epochs.size()).boxed().toList());
        if (wanted != null) {
            Map<String, List<Integer>> each = groups.get(0).stream()
                    .collect(Collectors.groupingBy(e -> epochs.get(e).condition()));
            groups = listed
                    ? Conditions.ofEpochs(run.file(), epochs, known, wanted)
                    : conditions.stream()
                            .map(name -> each.getOrDefault(name, List.of()))
                            .toList();
        }
        Map<Key, List<Integer>> keyed = new LinkedHashMap<>();
        Map<String, Integer> seen = new HashMap<>();
        for (int g = 0; g < groups.size(); g++) {
            for (int e : groups.get(g)) {
                String condition = epochs.get(e).condition();
                int earlier = seen.merge(condition, 1, Integer::sum) - 1;
                Key key = options.epochs() == EpochPairing.AVERAGE
                        ? new Key(
                                g,
                                listed
                                        ? Conditions.split(Objects.requireNonNull(wanted), conditions)
                                                .get(g)
                                        : condition,
                                0)
                        : new Key(g, condition, trials != null ? trials[e] : earlier);
                keyed.computeIfAbsent(key, unused -> new ArrayList<>()).add(e);
            }
        }
        return keyed;
    }

    /** With a {@code log}, the keys' repetitions are the numbers of trials, which the labels keep. */
    private static List<Slot> slots(List<Key> keys, Map<Key, List<Integer>> own, Optional<DropLog> log) {
        List<Integer> runs = keys.stream().map(Key::run).distinct().toList();
        List<Slot> slots = new ArrayList<>();
        for (Key key : keys) {
            slots.add(new Slot(
                    runs.indexOf(key.run),
                    log.map(known -> new Epoch(key.condition, 0, key.repetition, known))
                            .orElse(new Epoch(key.condition, 0, slots.size())),
                    own.getOrDefault(key, List.of())));
        }
        return slots;
    }

    /** Files that name no events cannot be compared. */
    private static void requireSameSequence(List<NamedRecording> runs, List<Map<Key, List<Integer>>> keyed) {
        int[] named = IntStream.range(0, runs.size())
                .filter(v -> keyed.get(v).keySet().stream().anyMatch(key -> !key.condition.isEmpty()))
                .toArray();
        for (int v : named) {
            List<Key> first = List.copyOf(keyed.get(named[0]).keySet());
            List<Key> other = List.copyOf(keyed.get(v).keySet());
            int e = 0;
            while (e < Math.min(first.size(), other.size()) && first.get(e).equals(other.get(e))) {
                e++;
            }
            if (e < Math.max(first.size(), other.size())) {
                String a = runs.get(named[0]).file();
                String b = runs.get(v).file();
                String difference = e == first.size() || e == other.size()
                        ? a + " has " + first.size() + " and " + b + " has " + other.size()
                        : first.get(e).condition.equals(other.get(e).condition)
                                ? a + " and " + b + " dropped different trials"
                                : "epoch " + e + " is " + Failures.quote(first.get(e).condition) + " in " + a + " and "
                                        + Failures.quote(other.get(e).condition) + " in " + b;
                throw new InvalidInputException("The epochs do not line up: " + difference + ". Pair them by their"
                        + " events with option"
                        + " 'epochs=match', average"
                        + " each condition with"
                        + " option"
                        + " 'epochs=average', or"
                        + " take them as they lie"
                        + " with option"
                        + " 'epochs=as-stored'.");
            }
        }
    }

    private void checkOverlap(List<NamedRecording> runs, List<Map<Key, List<Integer>>> keyed) {
        Map<Key, Long> holders = keyed.stream()
                .flatMap(keys -> keys.keySet().stream())
                .collect(Collectors.groupingBy(key -> key, Collectors.counting()));
        for (int v = 0; v < runs.size(); v++) {
            Map<Key, List<Integer>> own = keyed.get(v);
            String file = runs.get(v).file();
            if (runs.size() > 1 && own.keySet().stream().allMatch(key -> holders.getOrDefault(key, 0L) == 1)) {
                throw new InvalidInputException(file + " has none of the other files' events: its own are "
                        + Failures.list(own.keySet().stream()
                                .map(key -> Failures.quote(key.condition))
                                .distinct()
                                .toList())
                        + ". Give the same events the same names, or use option 'epochs=as-stored'.");
            }
            if (own.size() < holders.size()) {
                remarks.note(file, "the epochs that only other files have count as missing.");
            }
        }
    }

    /** Says so wherever repetitions of an event were paired by anything but their places among the same events. */
    private void remarkOnGuesses(
            List<NamedRecording> runs, List<Map<Key, List<Integer>>> keyed, @Nullable TrialNumbers trials) {
        Set<Key> all = keyed.stream().flatMap(keys -> keys.keySet().stream()).collect(Collectors.toSet());
        Map<String, Long> repetitions =
                all.stream().collect(Collectors.groupingBy(Key::condition, Collectors.counting()));
        if (repetitions.size() == all.size()) {
            return;
        }
        for (int v = 0; v < runs.size(); v++) {
            NamedRecording run = runs.get(v);
            Map<Key, List<Integer>> own = keyed.get(v);
            boolean lacking = all.stream()
                    .anyMatch(key -> !own.containsKey(key) && repetitions.getOrDefault(key.condition, 0L) > 1);
            if (trials == null ? lacking || TrialNumbers.droppedSome(run) : lacking && !trials.accountsForAll(v)) {
                remarks.warn(
                        run.file(),
                        "lacks some repetitions of an event, and does not say which, so the others were paired in"
                                + " their order. Option 'epochs=average' needs no such guess.");
            } else if (trials == null || !trials.bySelection()) {
                remarks.note(
                        run.file(),
                        "the files differ in their events or in the order of their trials, so the repetitions of an"
                                + " event were paired in their order.");
            }
        }
    }

    private static void requireOneShape(NamedRecording run, Slot slot, Segment shape) {
        for (int member : slot.members) {
            Segment other = run.timeline().segments().get(member);
            if (other.samples() != shape.samples()
                    || Math.abs(other.start() - shape.start()) * run.recording().samplingRate() > 0.5) {
                throw new InvalidInputException(run.file() + " has epochs of " + Failures.quote(slot.label.condition())
                        + " that differ in their start or length, so they have no average. Cut them alike, or"
                        + " use option 'epochs=match'.");
            }
        }
    }
}
