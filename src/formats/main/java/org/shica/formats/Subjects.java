package org.shica.formats;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.bids.BidsSelection;
import org.shica.formats.internal.bids.RunGroups;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.region.BrainMasks;
import org.shica.formats.internal.region.Hemispheres;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.RunTable;
import org.shica.formats.space.Space;

/** Groups files into subjects, by a table or by BIDS-style names. */
final class Subjects {
    private Subjects() {}

    static List<Subject> list(List<Path> inputs, ReadOptions options, ReadWarnings remarks) {
        BidsSelection selection = options.selection();
        List<Subject> subjects = options.runTable().isPresent()
                ? fromTable(options.runTable().get(), inputs, selection, remarks)
                : fromNames(
                        selection.apply(new InputFiles(options, remarks).list(inputs), remarks), selection, remarks);
        warnOfLoneHemispheres(subjects, remarks);
        return masked(subjects, options, options.isAuto(ReadOptions.MASK), remarks);
    }

    /** Files are looked for in the folder given as input, or else beside the table. */
    private static List<Subject> fromTable(
            Path table, List<Path> inputs, BidsSelection selection, ReadWarnings remarks) {
        List<Path> others =
                inputs.stream().filter(input -> !input.equals(table)).toList();
        if (others.size() > 1 || (others.size() == 1 && !Files.isDirectory(others.get(0)))) {
            throw new InvalidInputException(table + " lists the files to read, so " + Failures.list(others)
                    + " cannot be read as well. With option 'runs', give no input, or the folder that the table's"
                    + " paths start from.");
        } else if (!selection.labels().isEmpty()) {
            throw new InvalidInputException(table + " lists the files to read, so none can be chosen by "
                    + Failures.list(List.copyOf(selection.labels().keySet()))
                    + ". Take rows out of the table instead.");
        }
        List<Subject> subjects = new ArrayList<>();
        RunTable.read(table, others.isEmpty() ? table.resolveSibling("") : others.get(0), remarks)
                .forEach((name, rows) -> {
                    List<List<Path>> runs = Hemispheres.pair(rows.files());
                    List<String> labels = runs.stream()
                            .filter(run -> !rows.labels().isEmpty())
                            .map(run -> rows.labels().get(rows.files().indexOf(run.get(0))))
                            .toList();
                    subjects.add(subject(name, runs, labels));
                });
        return subjects;
    }

    /** A view is named after its file, with as many of the folders above it as tell it from the others. */
    private static List<Subject> fromNames(List<Path> files, BidsSelection selection, ReadWarnings remarks) {
        List<List<Path>> pairs = Hemispheres.pair(files);
        Map<Path, List<Path>> runs = new LinkedHashMap<>();
        pairs.forEach(run -> runs.put(run.get(0), run));
        List<RunGroups.Group> groups = new RunGroups(selection, remarks)
                .of(pairs.stream().map(run -> run.get(0)).toList());
        List<List<List<Path>>> views = groups.stream()
                .map(group -> group.runs().stream()
                        .map(first -> runs.getOrDefault(first, List.of(first)))
                        .toList())
                .toList();
        List<Path> stems = IntStream.range(0, groups.size())
                .mapToObj(i -> stem(views.get(i).get(0), groups.get(i).varying()))
                .toList();
        int depth = 1;
        while (!tellsApart(stems, depth)) {
            depth++;
        }
        List<Subject> subjects = new ArrayList<>();
        for (int i = 0; i < groups.size(); i++) {
            subjects.add(subject(
                    tail(stems.get(i), depth), views.get(i), groups.get(i).labels()));
        }
        return subjects;
    }

    /** Returns the path of a view's first run, without what tells its files apart. */
    private static Path stem(List<Path> run, List<String> varying) {
        String name = run.size() == 1 ? FileFormat.nameOf(run.get(0)) : Hemispheres.commonName(run);
        for (String key : varying) {
            name = name.replaceFirst("_" + key + "-[^_.]+", "");
        }
        return run.get(0).resolveSibling(name).toAbsolutePath().normalize();
    }

    private static void warnOfLoneHemispheres(List<Subject> subjects, ReadWarnings remarks) {
        if (subjects.stream().flatMap(subject -> subject.filesByRun().stream()).anyMatch(run -> run.size() > 1)) {
            subjects.stream()
                    .filter(subject -> subject.filesByRun().stream().anyMatch(run -> run.size() == 1))
                    .forEach(
                            subject -> remarks.warn(subject.name(), "has one file where others have two hemispheres."));
        }
    }

    /** Gives subjects the voxels of their brain masks, unless another mask is given, or a model's voxels apply. */
    static List<Subject> masked(List<Subject> subjects, ReadOptions options, boolean insist, ReadWarnings remarks) {
        ModelSpaces model = options.modelSpaces();
        if (options.find(ReadOptions.MASK).isPresent()
                || (options.isAuto(ReadOptions.MASK)
                        ? model.selectsVoxels()
                        : !model.names().isEmpty())) {
            return subjects;
        }
        List<List<Path>> runs = subjects.stream().map(Subject::paths).toList();
        List<Space.Voxels> masks = insist ? BrainMasks.intersect(runs, remarks) : BrainMasks.whereFound(runs, remarks);
        return masks.isEmpty()
                ? subjects
                : IntStream.range(0, subjects.size())
                        .mapToObj(i -> subjects.get(i).within(masks.get(i)))
                        .toList();
    }

    private static boolean tellsApart(List<Path> paths, int depth) {
        Map<String, Path> seen = new HashMap<>();
        return paths.stream()
                .allMatch(path ->
                        seen.computeIfAbsent(tail(path, depth), unused -> path).equals(path));
    }

    private static String tail(Path path, int depth) {
        int count = path.getNameCount();
        return (depth > count ? path : path.subpath(count - depth, count)).toString();
    }

    private static Subject subject(String name, List<List<Path>> runs, List<String> labels) {
        return new Subject(
                name, runs.stream().flatMap(List::stream).map(Path::toString).toList(), labels);
    }
}
