package org.shica.formats.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;

/** Creates or replaces a file, whole or not at all. */
public final class WholeFile {
    private WholeFile() {}

    /** Writes the content under another name. */
    public interface Content {
        void writeTo(Path partial) throws IOException;
    }

    public static void write(Path file, Content content) {
        Path partial = file.resolveSibling(
                ".shica-partial-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        try {
            content.writeTo(partial);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw Failures.writing(file, e);
        } finally {
            partial.toFile().delete();
        }
    }
}
