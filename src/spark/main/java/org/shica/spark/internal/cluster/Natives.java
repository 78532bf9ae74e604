package org.shica.spark.internal.cluster;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import org.bytedeco.javacpp.Loader;
import org.shica.Backend;
import org.shica.Resources;
import org.shica.internal.arithmetic.runtime.Workers;

/** Gets the engine ready in a JVM of the cluster. */
public final class Natives {
    /** Spark runs a task on each core, so a task has one thread. */
    public static final Resources TASK_RESOURCES = Resources.defaults().threads(1);

    private static volatile boolean loaded;

    private Natives() {}

    /** Returns the workers of one task. */
    public static Workers forTask() {
        load();
        return new Workers(TASK_RESOURCES);
    }

    /**
     * Loads OpenBLAS. The JVMs of one machine share the folder that it is unpacked to, and take turns, since JavaCPP
     * locks each file but not the whole of unpacking, linking and loading.
     */
    public static void load() {
        if (!loaded) {
            loadInTurn();
        }
    }

    private static synchronized void loadInTurn() {
        try (FileChannel file = FileChannel.open(Loader.getCacheDir().toPath().resolve(".shica.lock"), CREATE, WRITE);
                FileLock turn = file.lock()) {
            Backend.blas();
        } catch (IOException | OverlappingFileLockException noLock) {
            // A read-only cache needs no lock. If it lacks the library, the engine says what to do.
            Backend.blas();
        }
        loaded = true;
    }
}
