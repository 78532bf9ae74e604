package org.shica.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.shica.CancelledException;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;

/**
 * A folder whose results appear whole or not at all. Files are written to a hidden staging folder and renamed into place
 * by {@link #commit()}. Closing without a commit, or the end of the JVM, leaves the folder as it was.
 *
 * <pre>{@code
 * try (OutputFolder out = OutputFolder.prepare(folder, false, "sources.npy")) {
 *     Npy.write(out.file("sources.npy"), sources);
 *     out.commit();
 * }
 * }</pre>
 */
public final class OutputFolder implements AutoCloseable {
    private final Path folder;
    private final boolean overwrite;
    private final List<String> results;
    private final Staging staging;
    private final Thread cleanUp = new Thread(this::discard, "shica-output-clean-up");
    private boolean open = true;

    /** Writes one file. */
    @FunctionalInterface
    public interface Content {
        /** Creates {@code file}. */
        void writeTo(Path file) throws IOException;
    }

    private OutputFolder(Path folder, boolean overwrite, List<String> results) {
        this.folder = folder;
        this.overwrite = overwrite;
        this.results = results;
        this.staging = new Staging(folder);
    }

    /**
     * Makes sure, before any long work, that results can be written.
     *
     * @param results the names of the files and sub-folders that may be written. If one exists, it takes {@code
     *     overwrite}, and the commit then removes it even if it is not written again, so that old and new results never
     *     mix. From a sub-folder, only files that an earlier commit put there are removed.
     */
    public static OutputFolder prepare(Path folder, boolean overwrite, String... results) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InvalidInputException(folder + " is a file, not a folder. Give option 'out' a folder.");
        }
        OutputFolder out = new OutputFolder(folder, overwrite, List.of(results));
        Runtime.getRuntime().addShutdownHook(out.cleanUp);
        try {
            out.start();
            return out;
        } catch (RuntimeException e) {
            out.close();
            throw e;
        }
    }

    private synchronized void start() {
        requireOpen();
        try {
            staging.create();
        } catch (IOException e) {
            throw Failures.writing(folder, e);
        }
        results.forEach(this::requireFree);
    }

    /** Returns the folder in which results will appear. */
    public Path path() {
        return folder;
    }

    /** Returns where to write the result of this name, such as "fit.json" or "maps/sub-01.csv", until the commit. */
    public synchronized Path file(String name) {
        requireOpen();
        try {
            return staging.file(name);
        } catch (IOException e) {
            throw Failures.writing(folder.resolve(name), e);
        }
    }

    /** Writes a result, and words a failure as the other writers do. */
    public void write(String name, Content content) {
        try {
            content.writeTo(file(name));
        } catch (IOException e) {
            throw Failures.writing(folder.resolve(name), e);
        } catch (UncheckedIOException e) {
            throw Failures.writing(folder.resolve(name), e);
        }
    }

    /** Refuses, before the work, results that the disk has no room for. */
    public void requireSpace(long bytes) {
        // Some network file systems report no size at all.
        long free = folder.toFile().getUsableSpace();
        if (free < bytes && folder.toFile().getTotalSpace() > 0) {
            throw new ResourceException(
                    "The results need " + Limits.size(bytes) + ", but the disk of " + folder + " has "
                            + Limits.size(free) + " free. Make room, or give option 'out' a folder on another disk.",
                    null);
        }
    }

    /** Moves everything that was written into place. If that fails, the earlier results are put back. */
    public synchronized void commit() {
        requireOpen();
        try {
            List<String> written = staging.finish();
            written.forEach(this::requireFree);
            staging.publish(
                    written,
                    overwrite
                            ? Stream.concat(results.stream(), written.stream()).toList()
                            : List.of());
        } catch (IOException e) {
            throw Failures.writing(folder, e);
        }
        discard();
    }

    /** Removes the staging folder, with whatever was not committed. */
    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(cleanUp);
        } catch (IllegalStateException shuttingDown) {
            // The hook finds nothing left to do.
        }
    }

    private synchronized void discard() {
        if (open) {
            open = false;
            staging.remove();
        }
    }

    private void requireOpen() {
        if (!open && cleanUp.getState() != Thread.State.NEW) {
            throw new CancelledException();
        } else if (!open) {
            throw new IllegalStateException("The results in " + folder + " are already committed or discarded.");
        }
    }

    private void requireFree(String name) {
        if (!overwrite && Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
            throw new InvalidInputException(folder + " already holds results (" + name
                    + "). Give option 'overwrite' to replace them, or choose another folder.");
        }
    }
}
