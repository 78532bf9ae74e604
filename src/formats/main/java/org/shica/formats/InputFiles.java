package org.shica.formats;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.text.TextFile;

/** Finds the recordings among the inputs, and leaves out the files that only accompany them. */
final class InputFiles {
    private static final Pattern SIDE_FILE = Pattern.compile(
            "(?i)(readme|licen[cs]e|copying|changes|changelog|notice|citation|authors|participants|requirements"
                    + "|(md5|sha\\d*)sums?)\\b.*"
                    + "|(.*[_-])?(channels|channel.?names|ch.?names|electrodes|events|scans|sessions|physio|stim"
                    + "|confounds(_\\w+)?|(brain)?mask|boldref|sbref|T1w|T2w|[dp]seg|probseg)\\..*");
    private static final Pattern BIDS_FOLDER = Pattern.compile("(sub|ses)-[^_.]+|func|eeg|meg|ieeg");
    private static final int BIDS_DEPTH = 3;
    private static final Pattern COMPANION = Pattern.compile("(?i)(.*)\\.(eeg|vmrk|dat|fdt)");
    private static final Pattern FIF_CONTINUATION = Pattern.compile("(.*)-[1-9]\\d*(\\.fif(?:\\.gz)?)");
    private static final Pattern BIDS_CONTINUATION = Pattern.compile(".*_split-(?!0*1_)\\d+_.*\\.fif(\\.gz)?");

    private final List<Path> optionFiles;
    private final ReadWarnings remarks;

    InputFiles(ReadOptions options, ReadWarnings remarks) {
        this.optionFiles = Stream.of(options.mask(), options.channelNames(), options.runTable())
                .flatMap(Optional::stream)
                .map(InputFiles::absolute)
                .toList();
        this.remarks = remarks;
    }

    List<Path> list(List<Path> inputs) {
        List<Path> files = new ArrayList<>();
        for (Path input : inputs) {
            if (Files.isDirectory(input)) {
                files.addAll(recordingsIn(input));
            } else if (!Files.exists(input)) {
                throw Failures.reading(input, new NoSuchFileException(input.toString()));
            } else if (!isReadWithAnother(input, inputs)) {
                files.add(input);
            }
        }
        if (files.isEmpty()) {
            throw new InvalidInputException("No recordings were given. Name a file for each view, or their folder.");
        }
        return files;
    }

    private List<Path> recordingsIn(Path folder) {
        List<Path> entries = new ArrayList<>();
        collect(folder, 0, entries);
        List<Path> files = entries.stream()
                .filter(file -> !isReadWithAnother(file, entries))
                .toList();
        List<Path> known = files.stream()
                .filter(file -> !Files.isDirectory(file) && FileFormat.of(file).isPresent())
                .filter(file -> !SIDE_FILE.matcher(FileFormat.nameOf(file)).matches())
                .toList();
        List<Path> recordings = known.stream()
                .filter(file -> !isText(file) || !TextFile.isProse(file))
                .toList();
        if (recordings.isEmpty()) {
            throw new InvalidInputException(
                    folder + " holds no recordings in a format that shica reads (npy, npz, text, MAT, HDF5, NIfTI,"
                            + " CIFTI, GIFTI, FIF, EDF, BDF, BrainVision, EEGLAB). Name the files themselves, or the"
                            + " folder that they are in.");
        }
        List<Path> sideFiles = new ArrayList<>(files);
        sideFiles.removeAll(Set.copyOf(recordings));
        if (!sideFiles.isEmpty()) {
            List<Path> names = sideFiles.stream().map(folder::relativize).toList();
            remarks.note(folder, "left out what is no recording: " + Failures.list(names) + ".");
        }
        List<FileFormat> formats = recordings.stream()
                .map(FileFormat::of)
                .flatMap(Optional::stream)
                .distinct()
                .toList();
        if (formats.size() > 1) {
            remarks.warn(
                    folder,
                    "holds files of several formats, and all were taken as views: "
                            + Failures.list(
                                    recordings.stream().map(folder::relativize).toList())
                            + ". If that is wrong, name the files themselves.");
        }
        return recordings;
    }

    private static void collect(Path folder, int depth, List<Path> into) {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
            stream.forEach(entries::add);
        } catch (IOException e) {
            throw Failures.reading(folder, e);
        } catch (DirectoryIteratorException e) {
            throw Failures.reading(folder, new IOException(e.getMessage(), e));
        }
        entries.sort((a, b) -> NaturalOrder.compare(FileFormat.nameOf(a), FileFormat.nameOf(b)));
        for (Path entry : entries) {
            String name = FileFormat.nameOf(entry);
            if (depth < BIDS_DEPTH && BIDS_FOLDER.matcher(name).matches() && Files.isDirectory(entry)) {
                collect(entry, depth + 1, into);
            } else if (!name.startsWith(".")) {
                into.add(entry);
            }
        }
    }

    /** Returns whether an option names the file, or another of the files leads to it. */
    private boolean isReadWithAnother(Path file, List<Path> files) {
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

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }
}
