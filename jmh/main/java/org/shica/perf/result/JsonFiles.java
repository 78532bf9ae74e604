package org.shica.perf.result;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Records as JSON files. */
public final class JsonFiles {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private JsonFiles() {}

    public static <T> T read(Path file, Class<T> type) throws IOException {
        return MAPPER.readValue(file.toFile(), type);
    }

    /** Replaces the file whole, or not at all. */
    public static void write(Path file, Object value) throws IOException {
        Path partial = file.toAbsolutePath().resolveSibling(file.getFileName() + ".partial");
        Files.createDirectories(partial.getParent());
        Files.writeString(partial, MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n");
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
