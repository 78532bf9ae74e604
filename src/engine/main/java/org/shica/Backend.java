package org.shica;

import java.util.List;
import org.shica.internal.arithmetic.blas.BlasSpeed;
import org.shica.internal.arithmetic.blas.NativeLibrary;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.runtime.Version;

/**
 * What does the arithmetic in this JVM.
 *
 * <p>First use loads the native library and sets its process-wide thread count to 1, since shica spreads work over
 * threads of its own. That is the only process-wide setting that shica changes.
 */
public final class Backend {
    private Backend() {}

    /** Returns shica's version. */
    public static String version() {
        return Version.CURRENT;
    }

    /**
     * Returns the BLAS library's name, such as "OpenBLAS".
     *
     * @throws BackendException if it cannot be loaded
     */
    public static String blas() {
        return NativeLibrary.name();
    }

    /** Returns the BLAS library's version and the processor that it tunes for. The first call loads more code. */
    public static String blasDetails() {
        return NativeLibrary.details();
    }

    /** Measures matrix multiplication on one thread for a few milliseconds, and returns 10⁹ operations a second. */
    public static double measureGigaflops() {
        return BlasSpeed.gigaflops();
    }

    /** Returns the width of the vector kernels in bits, or 0 if the scalar ones are in use. */
    public static int vectorBits() {
        return Kernels.active().bits();
    }

    /** Returns why any fast path is off, and how to turn it on. It is empty when all are on. */
    public static List<String> notes() {
        return Kernels.notes();
    }
}
