package org.shica.formats;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.RunTable;

/** Groups files into subjects, by a table or by BIDS-style names. */
final class Subjects {
    private static final Pattern SUBJECT = Pattern.compile("^sub-[A-Za-z0-9]+(?=_)");
    private static final Pattern RUN = Pattern.compile("_run-(\\d{1,9})(?=[_.-])");

    private Subjects() {}

    static List<Subject> list(List<Path> inputs, ReadOptions options, ReadWarnings remarks) {
        if (options.runTable().isPresent()) {
            return fromTable(options.runTable().get(), inputs);
        }
        List<List<Path>> groups = groupRuns(new InputFiles(options, remarks).list(inputs));
        warnOfRepeatedSubjects(groups, remarks);
        return named(groups);
    }

    /** Files are looked for in the folder given as input, or else beside the table. */
    private static List<Subject> fromTable(Path table, List<Path> inputs) {
        List<Path> others =
                inputs.stream().filter(input -> !input.equals(table)).toList();
        if (others.size() > 1 || (others.size() == 1 && !Files.isDirectory(others.get(0)))) {
            throw new InvalidInputException(table + " lists the files to read, so " + Failures.list(others)
                    + " cannot be read as well. With --runs, give no input, or the folder that the table's"
                    + " paths start from.");
        }
        List<Subject> subjects = new ArrayList<>();
        RunTable.read(table, others.isEmpty() ? table.resolveSibling("") : others.get(0))
                .forEach((name, runs) -> subjects.add(subject(name, runs.files(), runs.labels())));
        return subjects;
    }

    /** Runs belong together if their names differ in nothing but the run's number. */
    private static List<List<Path>> groupRuns(List<Path> files) {
        Map<Object, List<Path>> groups = new LinkedHashMap<>();
        for (Path file : files) {
            Object key = run(file) < 0 ? groups.size() : file.resolveSibling(withoutRun(file));
            groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(file);
        }
        groups.values().forEach(runs -> runs.sort(Comparator.comparingInt(Subjects::run)));
        return List.copyOf(groups.values());
    }

    private static List<String> labels(List<Path> group) {
        List<Integer> runs = group.stream().map(Subjects::run).toList();
        if (runs.stream().distinct().count() < runs.size()) {
            throw new InvalidInputException("A run is given twice among " + Failures.list(group) + ". Give each once.");
        }
        return runs.contains(-1)
                ? List.of()
                : runs.stream().map(String::valueOf).toList();
    }

    private static void warnOfRepeatedSubjects(List<List<Path>> groups, ReadWarnings remarks) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (List<Path> group : groups) {
            Matcher subject = SUBJECT.matcher(FileFormat.nameOf(group.get(0)));
            if (subject.find() && counts.merge(subject.group(), 1, Integer::sum) == 2) {
                remarks.warn(
                        subject.group(),
                        "files that differ in more than their run were taken as separate views."
                                + " To join them, list them in a table of subject and file with --runs.");
            }
        }
    }

    /** A view is named after its file, with as many of the folders above it as tell it from the others. */
    private static List<Subject> named(List<List<Path>> groups) {
        List<Path> stems = groups.stream()
                .map(runs -> runs.size() == 1 ? runs.get(0) : runs.get(0).resolveSibling(withoutRun(runs.get(0))))
                .map(stem -> stem.toAbsolutePath().normalize())
                .toList();
        int depth = 1;
        while (!tellsApart(stems, depth)) {
            depth++;
        }
        List<Subject> subjects = new ArrayList<>();
        for (int i = 0; i < groups.size(); i++) {
            subjects.add(subject(tail(stems.get(i), depth), groups.get(i), labels(groups.get(i))));
        }
        return subjects;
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

    private static Subject subject(String name, List<Path> files, List<String> runs) {
        return new Subject(name, files.stream().map(Path::toString).toList(), runs);
    }

    /** Returns the run's number, or -1 if the name is not that of a subject's run. */
    private static int run(Path file) {
        String name = FileFormat.nameOf(file);
        Matcher run = RUN.matcher(name);
        return SUBJECT.matcher(name).find() && run.find() ? Integer.parseInt(run.group(1)) : -1;
    }

    private static String withoutRun(Path file) {
        return RUN.matcher(FileFormat.nameOf(file)).replaceFirst("");
    }
}
