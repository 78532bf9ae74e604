package org.shica.formats.internal.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.formats.internal.signal.DropLog;
import org.shica.formats.internal.signal.Timing.Epoch;

/**
 * Numbers that say which of several views' epochs are the same trial.
 *
 * @param numbers for each view, one for each of its epochs
 * @param totals for each view, the trials that it accounts for, the dropped ones included
 * @param bySelection whether the numbers are MNE's selection, or else leave out the events that a view ignored
 * @param log what all views together say of the events that the numbers count
 */
record TrialNumbers(List<int[]> numbers, int[] totals, boolean bySelection, DropLog log) {
    /**
     * Where one of several conditions was taken from shuffled trials, a view ignores half or more of another's. Rejection
     * seldom takes over a quarter. This share lies between.
     */
    private static final double MAX_IGNORED = 1.0 / 3;

    /** Returns numbers if all views had the same trials in the same order, apart from those that they dropped. */
    static Optional<TrialNumbers> shared(List<List<Epoch>> views) {
        List<DropLog> logs = views.stream().map(TrialNumbers::logOf).toList();
        return Optional.of(numbered(views, logs, true))
                .filter(selection -> haveOneListOfEvents(views, logs) && selection.fit(views))
                .or(() -> Optional.of(numbered(views, logs, false)).filter(counted -> counted.fit(views)));
    }

    /** Returns whether a view says that some of its trials were dropped. */
    static boolean droppedSome(NamedRecording run) {
        List<Epoch> epochs = run.timing().epochs();
        return numbered(List.of(epochs), List.of(logOf(epochs)), false).totals[0] > epochs.size();
    }

    /** Returns whether a view has a place for every trial of the others, so that none of its own can have shifted. */
    boolean accountsForAll(int view) {
        return Arrays.stream(totals).allMatch(total -> total <= totals[view]);
    }

    /** Each part of a split file ignores the trials of the others. */
    private static DropLog logOf(List<Epoch> epochs) {
        return epochs.stream().map(Epoch::log).distinct().reduce(DropLog::and).orElse(DropLog.NONE);
    }

    private static TrialNumbers numbered(List<List<Epoch>> views, List<DropLog> logs, boolean bySelection) {
        int[] totals = new int[views.size()];
        int[][] numbers = new int[views.size()][];
        for (int v = 0; v < views.size(); v++) {
            int[] skipped =
                    bySelection ? new int[0] : logs.get(v).ignored().stream().toArray();
            numbers[v] = views.get(v).stream()
                    .mapToInt(epoch -> epoch.trial() - countBelow(skipped, epoch.trial()))
                    .toArray();
            totals[v] = Math.max(
                    logs.get(v).events() - skipped.length,
                    Arrays.stream(numbers[v]).max().orElse(-1) + 1);
        }
        BitSet ignored =
                bySelection ? logs.stream().reduce(DropLog::and).orElseThrow().ignored() : new BitSet();
        return new TrialNumbers(
                List.of(numbers),
                totals,
                bySelection,
                new DropLog(Arrays.stream(totals).max().orElseThrow(), ignored));
    }

    private static int countBelow(int[] rising, int value) {
        int found = Arrays.binarySearch(rising, value);
        return found < 0 ? -found - 1 : found;
    }

    /** A selection counts every event, so one button press more or less would shift it. */
    private static boolean haveOneListOfEvents(List<List<Epoch>> views, List<DropLog> logs) {
        long pairs = 0;
        long ignored = 0;
        for (List<Epoch> epochs : views) {
            for (DropLog log : logs) {
                BitSet others = log.ignored();
                ignored += epochs.stream()
                        .filter(epoch -> epoch.trial() >= 0 && others.get(epoch.trial()))
                        .count();
            }
            pairs += (long) epochs.size() * (views.size() - 1);
        }
        long lengths = logs.stream()
                .mapToInt(DropLog::events)
                .filter(events -> events > 0)
                .distinct()
                .count();
        return lengths <= 1 && (double) ignored <= MAX_IGNORED * (double) pairs;
    }

    /** A number must mean one condition. Views that hold its trials in other orders were sorted, to be paired so. */
    private boolean fit(List<List<Epoch>> views) {
        Map<Integer, String> conditions = new HashMap<>();
        Map<Integer, Integer> placeInFirst = new HashMap<>();
        IntStream.range(0, numbers.get(0).length).forEach(e -> placeInFirst.put(numbers.get(0)[e], e));
        for (int v = 0; v < views.size(); v++) {
            int[] own = numbers.get(v);
            Map<String, Integer> reached = new HashMap<>();
            for (int e = 0; e < own.length; e++) {
                String condition = views.get(v).get(e).condition();
                Integer place = placeInFirst.get(own[e]);
                if (!conditions.computeIfAbsent(own[e], trial -> condition).equals(condition)
                        || (place != null && reached.merge(condition, place, Math::max) > place)) {
                    return false;
                }
            }
            if (Arrays.stream(own).distinct().count() < own.length) {
                return false;
            }
        }
        return true;
    }
}
