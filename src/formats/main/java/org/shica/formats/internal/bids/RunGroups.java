package org.shica.formats.internal.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.ReadWarnings;

/**
 * Puts each subject's recordings together as the runs of one view. Recordings of one subject that differ in anything
 * else are refused: as separate views, they would seem to share that subject's own noise.
 */
public final class RunGroups {
    /** These often change from one run to the next. */
    private static final List<String> MAY_FOLLOW_RUN = List.of("dir", "acq");

    private static final Set<String> WITHIN_RUN = Set.of(BidsName.SUBJECT, BidsName.RUN, "hemi", "split");

    private final List<String> joined;
    private final ReadWarnings remarks;

    /**
     * The recordings of one view.
     *
     * @param labels one for each run; empty if they have none
     * @param varying the keys of the entities that tell the runs apart
     */
    public record Group(List<Path> runs, List<String> labels, List<String> varying) {}

    public RunGroups(BidsSelection selection, ReadWarnings remarks) {
        joined = Stream.of(BidsName.SESSION, BidsName.TASK)
                .filter(selection::joins)
                .toList();
        this.remarks = remarks;
    }

    /** Takes one file for each run, and returns the views in the order of their first files. */
    public List<Group> of(List<Path> files) {
        Map<String, List<Path>> bySubject = new LinkedHashMap<>();
        Map<Object, List<Path>> byView = new LinkedHashMap<>();
        for (Path file : files) {
            BidsName name = BidsName.of(file);
            if (name.hasSubject()) {
                bySubject
                        .computeIfAbsent(name.get(BidsName.SUBJECT), unused -> new ArrayList<>())
                        .add(file);
            }
            Object view = label(file).isEmpty()
                    ? byView.size()
                    : List.of(name.get(BidsName.SUBJECT), name.suffix(), name.extension(), tree(file));
            byView.computeIfAbsent(view, unused -> new ArrayList<>()).add(file);
        }
        bySubject.values().forEach(this::requireOneKind);
        List<Group> groups = byView.values().stream().map(this::group).toList();
        compareViews(groups.stream().map(group -> group.runs.get(0)).toList());
        return groups;
    }

    private void requireOneKind(List<Path> files) {
        Set<String> keys = new LinkedHashSet<>(List.of(BidsName.TASK, BidsName.SPACE, BidsName.SESSION));
        files.forEach(file -> keys.addAll(BidsName.of(file).entities().keySet()));
        if (files.stream().allMatch(file -> BidsName.of(file).isRecording())) {
            keys.addAll(List.of(BidsName.SUFFIX, BidsName.EXTENSION));
        }
        keys.removeAll(WITHIN_RUN);
        keys.removeAll(joined);
        if (files.stream()
                        .map(this::label)
                        .filter(label -> !label.isEmpty())
                        .distinct()
                        .count()
                == files.size()) {
            keys.removeAll(MAY_FOLLOW_RUN);
        }
        for (String key : keys) {
            if (varies(files, key)) {
                String several = key.equals(BidsName.TASK) || key.equals(BidsName.SESSION)
                        ? ", or several with commas between them, which become runs"
                        : "";
                throw new InvalidInputException("The recordings of sub-"
                        + BidsName.of(files.get(0)).get(BidsName.SUBJECT) + " differ in \"" + key + "\" ("
                        + BidsSelection.listed(files, key)
                        + "), and a fit takes one recording of each subject. Choose one,"
                        + " as with "
                        + BidsSelection.option(key, BidsName.of(files.get(0)).get(key)) + several + ".");
            }
        }
        if (varies(files, BidsName.RUN)
                && files.stream().anyMatch(file -> label(file).isEmpty())) {
            throw new InvalidInputException("Only some of " + Failures.list(files) + " have a run's number."
                    + " Number them all, or choose with option 'entities=run-none' or option 'runs'.");
        }
    }

    private Group group(List<Path> files) {
        List<Path> runs = files.stream()
                .sorted(Comparator.comparing(this::label, NaturalOrder::compare))
                .toList();
        List<String> labels = runs.stream().map(this::label).toList();
        if (labels.stream().distinct().count() < labels.size()) {
            throw new InvalidInputException("A run is given twice among " + Failures.list(runs) + ". Give each once.");
        }
        List<String> varying = Stream.of(joined, List.of(BidsName.RUN), MAY_FOLLOW_RUN)
                .flatMap(List::stream)
                .filter(key -> varies(runs, key))
                .toList();
        return new Group(runs, labels.contains("") ? List.of() : labels, varying);
    }

    private void compareViews(List<Path> firstRuns) {
        List<Path> named = firstRuns.stream()
                .filter(file -> BidsName.of(file).hasSubject())
                .toList();
        List<Path> withTask = named.stream()
                .filter(file -> !BidsName.of(file).get(BidsName.TASK).isEmpty())
                .toList();
        if (!joined.contains(BidsName.TASK) && varies(withTask, BidsName.TASK)) {
            throw new InvalidInputException(
                    "The subjects did different tasks (" + BidsSelection.listed(withTask, BidsName.TASK)
                            + "), so their time cannot be shared. Choose one with option 'task', or list the files"
                            + " that belong together in a table with option 'runs'.");
        }
        Set<String> seen = new LinkedHashSet<>();
        named.stream()
                .map(file -> BidsName.of(file).get(BidsName.SUBJECT))
                .filter(subject -> !seen.add(subject))
                .distinct()
                .forEach(subject -> remarks.warn(
                        "sub-" + subject,
                        "several files bear this label, and were taken as separate subjects. To join them, list them"
                                + " in a table of subject and file with option 'runs'."));
    }

    /** Returns a run's number, after its session and task if those are joined; empty if it has none of them. */
    private String label(Path file) {
        BidsName name = BidsName.of(file);
        return Stream.concat(
                        joined.stream().map(name::get), Stream.of(NaturalOrder.withoutZeros(name.get(BidsName.RUN))))
                .filter(part -> name.hasSubject() && !part.isEmpty())
                .collect(Collectors.joining("_"));
    }

    private static boolean varies(List<Path> files, String key) {
        return files.stream().map(file -> BidsName.of(file).get(key)).distinct().count() > 1;
    }

    /** Returns a file's folder, or its subject's if it is in a session's. */
    private static String tree(Path file) {
        return file.toAbsolutePath().normalize().resolveSibling("").toString().replaceFirst("[/\\\\]ses-[^/\\\\]+", "");
    }
}
