package org.shica.formats.internal.io;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Lists folders. */
public final class Folders {
    private Folders() {}

    /** Returns the entries whose names are wanted, but no hidden ones, in natural order. */
    public static List<Path> list(Path folder, Predicate<String> wanted) {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream =
                Files.newDirectoryStream(folder, entry -> !name(entry).startsWith(".") && wanted.test(name(entry)))) {
            stream.forEach(entries::add);
        } catch (IOException e) {
            throw Failures.reading(folder, e);
        } catch (DirectoryIteratorException e) {
            throw Failures.reading(folder, new IOException(e.getMessage(), e));
        }
        entries.sort((a, b) -> NaturalOrder.compare(name(a), name(b)));
        return entries;
    }

    private static String name(Path entry) {
        return String.valueOf(entry.getFileName());
    }
}
