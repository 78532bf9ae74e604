package org.shica.formats.internal.eeg;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.ReadWarnings;

/** Finds the files that a header names. They are looked for beside it, wherever they were when it was written. */
final class SidecarFiles {
    private SidecarFiles() {}

    /** Returns the file of this name, or else, since people rename files in pairs, the one named like the header. */
    static Path namedOrTwin(Path header, String named) {
        Path file = named(header, named);
        Path twin = sibling(header, stem(header) + named.substring(Math.max(0, named.lastIndexOf('.'))));
        return Files.isRegularFile(file) || !Files.isRegularFile(twin) ? file : twin;
    }

    static Path dataFile(Path header, String named, ReadWarnings remarks) {
        Path file = existing(header, namedOrTwin(header, named));
        if (!file.equals(named(header, named))) {
            remarks.note(header, "the data file that it names is missing, so the one with its own name was read.");
        }
        return file;
    }

    private static Path named(Path header, String named) {
        return sibling(header, named.replace("$b", stem(header)));
    }

    static Path existing(Path header, Path file) {
        if (!Files.isRegularFile(file)) {
            throw new InvalidInputException(
                    header + " keeps its data in " + file + ", which is missing. Put the files in one folder.");
        }
        return file;
    }

    static Path sibling(Path header, String named) {
        try {
            return header.resolveSibling(
                    named.substring(Math.max(named.lastIndexOf('/'), named.lastIndexOf('\\')) + 1));
        } catch (InvalidPathException e) {
            throw Failures.damaged(header, "it names the data file " + Failures.quote(named));
        }
    }

    private static String stem(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }
}
