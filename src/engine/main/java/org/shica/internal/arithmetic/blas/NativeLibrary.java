package org.shica.internal.arithmetic.blas;

import java.util.concurrent.Semaphore;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_full;
import org.jspecify.annotations.Nullable;
import org.shica.BackendException;

/** Loads OpenBLAS once, keeps it on one thread, and limits how many threads are inside it. */
public final class NativeLibrary {
    /** OpenBLAS has a fixed table of work buffers, and aborts the process when callers use them up. */
    static final Semaphore CALLERS = new Semaphore(48);

    private static final int OPENBLAS = 2;
    private static final int MKL = 3;

    @SuppressWarnings("StaticAssignmentOfThrowable") // A class that failed to load gives its cause only once.
    private static final @Nullable Throwable FAILURE = load();

    private NativeLibrary() {}

    /** Loads the library if need be, or throws a {@link BackendException} that says why it cannot. */
    public static void require() {
        if (FAILURE != null) {
            throw new BackendException(LoadFailure.explain(FAILURE), FAILURE);
        }
    }

    public static String name() {
        require();
        return switch (openblas.blas_get_vendor()) {
            case OPENBLAS -> "OpenBLAS";
            case MKL -> "MKL";
            default -> "an unknown BLAS";
        };
    }

    public static String details() {
        require();
        if (openblas.blas_get_vendor() != OPENBLAS) {
            return name();
        }
        try {
            return openblas_full.openblas_get_config().getString();
        } catch (LinkageError e) {
            return name() + " (it does not tell its version: " + e.getMessage() + ")";
        }
    }

    private static @Nullable Throwable load() {
        try {
            Loader.load(openblas.class);
            // Threads inside BLAS would multiply with ours, and change the bits of a result.
            openblas.blas_set_num_threads(1);
            if (openblas.blas_get_vendor() == OPENBLAS && !"1".equals(System.getenv("OPENBLAS_NUM_THREADS"))) {
                restrainLapack();
            }
            return null;
        } catch (LinkageError | RuntimeException e) {
            return e;
        }
    }

    /**
     * JavaCPP maps OpenBLAS under two names, and sets the threads of the copy behind the products. Linux binds LAPACK
     * to that same copy. Another system may bind it to the second, as it then does the class used here.
     */
    private static void restrainLapack() {
        try {
            openblas_full.openblas_set_num_threads(1);
        } catch (LinkageError e) {
            System.getLogger("org.shica").log(System.Logger.Level.DEBUG, "A system's OpenBLAS lacks the extensions", e);
        }
    }
}
