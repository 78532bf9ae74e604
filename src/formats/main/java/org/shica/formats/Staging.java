package org.shica.formats;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * The hidden folder behind an {@link OutputFolder}: {@code new} holds what is being written, and {@code old} the
 * results that a commit is replacing. Its lock tells a later run whether its owner is alive or was killed.
 */
final class Staging {
    private static final String PREFIX = ".shica-staging-";

    /** In a sub-folder of results, lists the files that are ours to remove. */
    private static final String INDEX = ".shica-results";

    private static final int REMOVAL_ATTEMPTS = 5;

    /** Closing any channel to a file drops the process's lock on it, so these are never probed. */
    private static final Set<Path> OWNED = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final Path root;
    private final List<Path> createdFolders = new ArrayList<>();
    private @Nullable FileChannel lock;

    Staging(Path folder) {
        this.folder = folder;
        this.root = folder.resolve(
                PREFIX + Long.toHexString(ThreadLocalRandom.current().nextLong()));
    }

    void create() throws IOException {
        for (Path missing = folder.toAbsolutePath();
                missing != null && Files.notExists(missing);
                missing = missing.getParent()) {
            createdFolders.add(missing);
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        OWNED.add(root.getFileName());
        Files.createDirectory(root);
        lock = FileChannel.open(root.resolve("lock"), CREATE, WRITE);
        try {
            lock.lock();
        } catch (IOException noLocksHere) {
            // On such a file system nobody can tell that a staging folder is abandoned, so nobody removes it.
        }
        Files.createDirectory(root.resolve("new"));
        removeAbandoned();
    }

    Path file(String name) throws IOException {
        Path staged = root.resolve("new").normalize();
        Path file = staged.resolve(name).normalize();
        if (!file.startsWith(staged) || file.equals(staged)) {
            throw new IllegalArgumentException(name + " does not lie inside the output folder.");
        }
        Files.createDirectories(file.resolveSibling(""));
        return file;
    }

    /** Indexes the sub-folders, makes sure that the disk has taken every file, and returns their names. */
    List<String> finish() throws IOException {
        Path staged = root.resolve("new");
        try (DirectoryStream<Path> subFolders = Files.newDirectoryStream(staged, Files::isDirectory)) {
            for (Path subFolder : subFolders) {
                Files.write(subFolder.resolve(INDEX), filesUnder(subFolder));
            }
        }
        List<String> names = filesUnder(staged);
        for (String name : names) {
            try (FileChannel file = FileChannel.open(staged.resolve(name), WRITE)) {
                file.force(false);
            }
        }
        return names;
    }

    void publish(List<String> written, List<String> replaced) throws IOException {
        List<String> placed = new ArrayList<>();
        try {
            for (String name : replaced) {
                setAside(name);
            }
            for (String name : written) {
                if (Files.exists(folder.resolve(name), NOFOLLOW_LINKS)) {
                    throw new FileAlreadyExistsException(folder.resolve(name).toString());
                }
                move(root.resolve("new"), folder, name);
                placed.add(name);
            }
            if (Files.exists(root.resolve("old"))) {
                Files.move(root.resolve("old"), root.resolve("replaced"), ATOMIC_MOVE);
            }
        } catch (IOException e) {
            placed.forEach(name -> folder.resolve(name).toFile().delete());
            restore(root);
            throw e;
        }
        createdFolders.clear();
    }

    void remove() {
        try (FileChannel unused = lock) {
            restore(root);
        } catch (IOException e) {
            System.getLogger("org.shica").log(System.Logger.Level.WARNING, "Earlier results remain in " + root, e);
            return;
        }
        // On Ctrl-C another thread may still be creating files.
        for (int attempt = 0; attempt < REMOVAL_ATTEMPTS && Files.exists(root); attempt++) {
            delete(root);
        }
        OWNED.remove(root.getFileName());
        createdFolders.forEach(created -> created.toFile().delete());
    }

    private void setAside(String name) throws IOException {
        Path path = folder.resolve(name);
        if (!Files.isDirectory(path) && Files.exists(path, NOFOLLOW_LINKS)) {
            move(folder, root.resolve("old"), name);
        } else if (Files.exists(path.resolve(INDEX))) {
            List<String> ours = Files.readAllLines(path.resolve(INDEX));
            for (String file : filesUnder(path)) {
                if (ours.contains(file) || file.equals(INDEX)) {
                    move(folder, root.resolve("old"), Path.of(name, file).toString());
                }
            }
        }
    }

    /** Puts back the results of a commit that did not finish. */
    private void restore(Path staging) throws IOException {
        Path old = staging.resolve("old");
        if (Files.isDirectory(old)) {
            for (String name : filesUnder(old)) {
                move(old, folder, name);
            }
        }
    }

    private void removeAbandoned() throws IOException {
        try (DirectoryStream<Path> others = Files.newDirectoryStream(folder, PREFIX + "*")) {
            for (Path other : others) {
                if (!OWNED.contains(other.getFileName()) && isAbandoned(other)) {
                    restore(other);
                    delete(other);
                }
            }
        }
    }

    /** An owner takes its lock before it creates {@code new}. */
    private static boolean isAbandoned(Path staging) {
        try (FileChannel probe = FileChannel.open(staging.resolve("lock"), WRITE)) {
            return Files.exists(staging.resolve("new")) && probe.tryLock() != null;
        } catch (IOException cannotTell) {
            return false;
        }
    }

    private static void move(Path from, Path to, String name) throws IOException {
        Path parent = to.resolve(name).resolveSibling("");
        if (!Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        Files.move(from.resolve(name), to.resolve(name), ATOMIC_MOVE);
    }

    private static List<String> filesUnder(Path top) throws IOException {
        try (Stream<Path> paths = Files.walk(top)) {
            return paths.filter(path -> !path.equals(top) && !Files.isDirectory(path, NOFOLLOW_LINKS))
                    .map(path -> top.relativize(path).toString())
                    .sorted()
                    .toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static void delete(Path staging) {
        try {
            PathUtils.deleteDirectory(staging);
        } catch (IOException inUse) {
            // What is left is hidden, and holds no results.
        }
    }
}
