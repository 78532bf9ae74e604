package org.shica.formats;

import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.bids.BidsName;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Folders;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.TextFile;

/** Finds the recordings among the inputs, and leaves out the files that only accompany them. */
final class InputFiles {
    private static final Pattern SIDE_FILE = Pattern.compile(
            "(?i)(readme|licen[cs]e|copying|changes|changelog|notice|citation|authors|participants|requirements"
                    + "|(md5|sha\\d*)sums?)\\b.*"
                    + "|(.*[_-])?(channels|channel.?names|ch.?names|electrodes|optodes|events|scans|sessions|physio|stim"
                    + "|confounds(_\\w+)?|(brain)?mask|boldref|sbref|T1w|T2w|[dp]seg|probseg|xfm)\\..*");
    private static final Pattern SUBJECT_FOLDER = Pattern.compile("(sub|ses)-[^_.]+");
    private static final Pattern DATA_FOLDER = Pattern.compile("func|eeg|meg|ieeg|nirs");
    private static final int BIDS_DEPTH = 3;
    private static final Pattern COMPANION = Pattern.compile("(?i)(.*)\\.(eeg|vmrk|dat|fdt)");
    private static final Pattern FIF_CONTINUATION = Pattern.compile("(.*)-[1-9]\\d*(\\.fif(?:\\.gz)?)");
    private static final Pattern BIDS_CONTINUATION = Pattern.compile(".*_split-(?!0*1_)\\d+_.*\\.fif(\\.gz)?");

    private final List<Path> optionFiles;
    private final boolean chooses;
    private final ReadWarnings remarks;

    InputFiles(ReadOptions options, ReadWarnings remarks) {
        this.optionFiles = Stream.of(options.mask(), options.atlas(), options.channelNames(), options.runTable())
                .flatMap(Optional::stream)
                .map(InputFiles::absolute)
                .toList();
        this.chooses = !options.selection().labels().isEmpty();
        this.remarks = remarks;
    }

    List<Path> list(List<Path> inputs) {
        Set<Path> named = new HashSet<>(inputs);
        List<Path> files = new ArrayList<>();
        for (Path input : inputs) {
            if (Files.isDirectory(input)) {
                files.addAll(recordingsIn(input));
            } else if (!Files.exists(input)) {
                throw Failures.reading(input, new NoSuchFileException(input.toString()));
            } else if (!isReadWithAnother(input, named)) {
                files.add(input);
            }
        }
        if (files.isEmpty()) {
            throw new InvalidInputException("No recordings were given. Name a file for each subject, or their folder.");
        }
        return files;
    }

    private List<Path> recordingsIn(Path folder) {
        List<Path> entries = new ArrayList<>();
        collect(folder, 0, entries);
        Set<Path> all = new HashSet<>(entries);
        List<Path> files =
                entries.stream().filter(file -> !isReadWithAnother(file, all)).toList();
        List<Path> known = files.stream()
                .filter(file -> !Files.isDirectory(file) && FileFormat.of(file).isPresent())
                .toList();
        List<Path> recordings = bySuffix(folder, known).stream()
                .filter(file -> !SIDE_FILE.matcher(FileFormat.nameOf(file)).matches())
                .filter(file -> !isText(file) || !TextFile.isProse(file))
                .toList();
        if (recordings.isEmpty()) {
            throw new InvalidInputException(
                    folder + " holds no recordings in a format that shica reads (npy, npz, text, MAT, HDF5, NIfTI,"
                            + " CIFTI, GIFTI, FIF, EDF, BDF, BrainVision, EEGLAB). Name the files themselves, or the"
                            + " folder that they are in.");
        }
        noteSideFiles(folder, files, recordings);
        if (recordings.stream().map(FileFormat::of).distinct().count() > 1 && !chooses) {
            remarks.warn(
                    folder,
                    "holds files of several formats, and all were taken as subjects: "
                            + Failures.list(
                                    recordings.stream().map(folder::relativize).toList())
                            + ". If that is wrong, name the files themselves.");
        }
        return recordings;
    }

    /**
     * In a BIDS data set only the suffix makes a recording. A flat folder may hold files of any name, so there it
     * decides only among the files of one subject.
     */
    private static List<Path> bySuffix(Path folder, List<Path> files) {
        List<Path> recordings =
                files.stream().filter(file -> BidsName.of(file).isRecording()).toList();
        boolean tree =
                recordings.stream().anyMatch(file -> folder.relativize(file).getNameCount() > 1);
        boolean described = Files.exists(folder.resolve("dataset_description.json"))
                && (!recordings.isEmpty() || files.stream().noneMatch(InputFiles::isArray));
        if (tree || described) {
            return recordings;
        }
        Set<String> subjects = recordings.stream()
                .map(file -> BidsName.of(file).get(BidsName.SUBJECT))
                .collect(Collectors.toSet());
        return files.stream()
                .filter(file -> BidsName.of(file).isRecording()
                        || !subjects.contains(BidsName.of(file).get(BidsName.SUBJECT)))
                .toList();
    }

    /** The side files of subjects are many and alike, so one stands for each kind. */
    private void noteSideFiles(Path folder, List<Path> files, List<Path> recordings) {
        Set<Path> taken = Set.copyOf(recordings);
        List<String> kinds = files.stream()
                .filter(file -> !taken.contains(file))
                .map(file -> {
                    BidsName name = BidsName.of(file);
                    return name.hasSubject() && !name.suffix().isEmpty()
                            ? "*_" + name.suffix() + name.extension()
                            : FileFormat.nameOf(file);
                })
                .distinct()
                .toList();
        if (!kinds.isEmpty()) {
            remarks.note(folder, "left out what is not a recording: " + Failures.list(kinds) + ".");
        }
    }

    /** From a subject's folder that BIDS does not define, only what has a recording's suffix is taken. */
    private static void collect(Path folder, int depth, List<Path> into) {
        for (Path entry : Folders.list(folder, name -> true)) {
            String name = FileFormat.nameOf(entry);
            boolean descends = depth < BIDS_DEPTH && !name.contains(".") && Files.isDirectory(entry);
            if (descends
                    && (SUBJECT_FOLDER.matcher(name).matches()
                            || DATA_FOLDER.matcher(name).matches())) {
                collect(entry, depth + 1, into);
            } else if (descends
                    && SUBJECT_FOLDER.matcher(FileFormat.nameOf(folder)).matches()) {
                List<Path> recordings =
                        Folders.list(entry, file -> BidsName.of(file).isRecording());
                into.addAll(recordings.isEmpty() ? List.of(entry) : recordings);
            } else {
                into.add(entry);
            }
        }
    }

    /** Returns whether an option names the file, or another of the files leads to it. */
    private boolean isReadWithAnother(Path file, Set<Path> files) {
        String name = FileFormat.nameOf(file);
        Matcher companion = COMPANION.matcher(name);
        if (companion.matches()) {
            return files.contains(file.resolveSibling(companion.group(1) + ".vhdr"))
                    || files.contains(file.resolveSibling(companion.group(1) + ".set"));
        }
        Matcher split = FIF_CONTINUATION.matcher(name);
        return (split.matches() && files.contains(file.resolveSibling(split.group(1) + split.group(2))))
                || BIDS_CONTINUATION.matcher(name).matches()
                || optionFiles.contains(absolute(file));
    }

    private static boolean isText(Path file) {
        return FileFormat.of(file).orElse(null) == FileFormat.TEXT;
    }

    /** BIDS has no suffixes for these formats, so a derivative may call them anything. */
    private static boolean isArray(Path file) {
        return FileFormat.nameOf(file).matches("(?i).*\\.(np[yz]|mat|csv|h5|hdf5)");
    }

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }
}
