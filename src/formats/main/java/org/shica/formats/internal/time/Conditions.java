package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Timing.Epoch;

/** Finds what {@code --condition} names among a file's averages or epochs. */
public final class Conditions {
    static final String ALL = "all";

    private Conditions() {}

    /** Returns the indices of the wanted averages, which are named or counted from 0. By default it is the first. */
    public static List<Integer> ofAverages(
            Object file, List<String> names, @Nullable String wanted, ReadWarnings remarks) {
        String all = Failures.list(IntStream.range(0, names.size())
                .mapToObj(i -> i + " " + Failures.quote(names.get(i)))
                .toList());
        if (wanted == null) {
            if (names.size() > 1) {
                remarks.warn(
                        file,
                        "the first of several conditions was read: " + all
                                + ". Choose some, or all, with option 'condition'.");
            }
            return List.of(0);
        } else if (isAll(wanted, names)) {
            return indices(names.size(), i -> true);
        }
        List<Integer> chosen = new ArrayList<>();
        for (String name : split(wanted, names)) {
            List<Integer> found =
                    new ArrayList<>(indices(names.size(), i -> names.get(i).equalsIgnoreCase(name)));
            found.addAll(indices(names.size(), i -> name.matches("0*" + i)));
            if (found.isEmpty()) {
                throw unknown(file, name, all);
            }
            chosen.add(found.get(0));
        }
        return distinct(file, chosen);
    }

    /**
     * Returns the indices of a file's epochs of each listed condition: a name, some of its tags, or an event's code.
     *
     * @param known the epochs among which each condition must be found
     */
    static List<List<Integer>> ofEpochs(String file, List<Epoch> epochs, List<Epoch> known, String wanted) {
        List<String> names = known.stream().map(Epoch::condition).distinct().toList();
        List<List<Integer>> groups = new ArrayList<>();
        for (String name : split(wanted, names)) {
            Predicate<Epoch> tagged = epoch -> tags(epoch.condition()).containsAll(tags(name));
            Predicate<Epoch> meant = known.stream().anyMatch(tagged)
                    ? tagged
                    : epoch -> name.equals(Long.toString(epoch.code()))
                            || AlignmentEvents.resembles(epoch.condition(), name);
            if (known.stream().noneMatch(meant)) {
                throw unknown(
                        file,
                        name,
                        Failures.list(names.stream().map(Failures::quote).toList()));
            }
            groups.add(indices(epochs.size(), e -> meant.test(epochs.get(e))));
        }
        List<Integer> chosen =
                distinct(file, groups.stream().flatMap(List::stream).toList());
        if (chosen.isEmpty()) {
            throw unknown(
                    file,
                    wanted,
                    Failures.list(epochs.stream()
                            .map(epoch -> Failures.quote(epoch.condition()))
                            .distinct()
                            .toList()));
        }
        return groups;
    }

    static boolean isAll(String wanted, List<String> names) {
        return wanted.equalsIgnoreCase(ALL) && names.stream().noneMatch(ALL::equalsIgnoreCase);
    }

    /** Puts every view's averages in the order of the first's, and refuses those of other conditions. */
    static List<NamedRecording> inOneOrder(List<NamedRecording> runs, @Nullable String wanted, ReadWarnings remarks) {
        NamedRecording first = runs.get(0);
        List<String> order = names(first);
        List<NamedRecording> ordered = new ArrayList<>();
        for (NamedRecording run : runs) {
            List<String> names = names(run);
            boolean chosen = run.timing().epochs().get(0).code() > 0
                    || first.timing().epochs().get(0).code() > 0;
            if (names.equals(order) || !chosen) {
                ordered.add(run);
            } else if (wanted != null && !wanted.equalsIgnoreCase(ALL)) {
                remarks.warn(
                        run.file(),
                        "gave " + quoted(run) + " where " + first.file() + " gave " + quoted(first)
                                + ". Check that they are the same conditions, or choose them by name.");
                ordered.add(run);
            } else if (names.size() == order.size()
                    && names.containsAll(order)
                    && order.containsAll(names)
                    && names.stream().distinct().count() == names.size()) {
                List<Epochs.Slot> slots = IntStream.range(0, order.size())
                        .mapToObj(i -> new Epochs.Slot(
                                i,
                                run.timing().epochs().get(names.indexOf(order.get(i))),
                                List.of(names.indexOf(order.get(i)))))
                        .toList();
                ordered.add(Epochs.arranged(run, slots));
            } else {
                throw new InvalidInputException(
                        first.file() + " gives the conditions " + quoted(first) + ", but " + run.file() + " gives "
                                + quoted(run) + ". Name the ones that all have with option 'condition'.");
            }
        }
        return ordered;
    }

    /** A name may have a comma of its own. */
    static List<String> split(String wanted, List<String> names) {
        return names.stream().anyMatch(wanted::equalsIgnoreCase)
                ? List.of(wanted)
                : Arrays.stream(wanted.split(",", -1)).map(String::strip).toList();
    }

    private static List<String> tags(String name) {
        return List.of(name.toLowerCase(Locale.ROOT).split("/", -1));
    }

    private static List<String> names(NamedRecording run) {
        return run.timing().epochs().stream()
                .map(epoch -> epoch.condition().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static String quoted(NamedRecording run) {
        return Failures.list(run.timing().epochs().stream()
                .map(epoch -> Failures.quote(epoch.condition()))
                .toList());
    }

    private static List<Integer> indices(int count, IntPredicate wanted) {
        return IntStream.range(0, count).filter(wanted).boxed().toList();
    }

    private static List<Integer> distinct(Object file, List<Integer> chosen) {
        if (chosen.stream().distinct().count() < chosen.size()) {
            throw new InvalidInputException(
                    "Option 'condition' names some data of " + file + " twice. Give conditions that do not overlap.");
        }
        return chosen;
    }

    private static InvalidInputException unknown(Object file, String name, String all) {
        return new InvalidInputException(file + " has no condition " + Failures.quote(name)
                + ". Give option 'condition' the number or name of one of: " + all + ".");
    }
}
