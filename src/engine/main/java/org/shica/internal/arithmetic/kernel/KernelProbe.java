package org.shica.internal.arithmetic.kernel;

import java.util.List;
import org.shica.BackendException;

/** Chooses the kernels once, and says why when they are the slow ones. */
final class KernelProbe {
    private static final String WANTED = System.getProperty("shica.kernel", "auto");
    private static final String OBSTACLE = findObstacle();
    private static final Kernels CHOSEN = OBSTACLE.isEmpty() ? VectorKernels.create() : ScalarKernels.INSTANCE;

    static {
        if (!OBSTACLE.isEmpty() && WANTED.equals("auto")) {
            System.getLogger("org.shica").log(System.Logger.Level.WARNING, notes().get(0));
        }
    }

    private KernelProbe() {}

    static Kernels active() {
        if (!OBSTACLE.isEmpty() && !WANTED.equals("auto") && !WANTED.equals("scalar")) {
            throw new BackendException("-Dshica.kernel=" + WANTED + " cannot be honoured: " + OBSTACLE, null);
        }
        return CHOSEN;
    }

    static List<String> notes() {
        return OBSTACLE.isEmpty() ? List.of() : List.of("The slower scalar kernels are in use: " + OBSTACLE);
    }

    private static String findObstacle() {
        if (WANTED.equals("scalar")) {
            return "-Dshica.kernel=scalar asks for them.";
        }
        if (!WANTED.equals("auto") && !WANTED.equals("vector")) {
            return "the choices are auto, vector and scalar.";
        }
        if (!vectorApiIsLoaded()) {
            return "the Vector API is not loaded. Start Java with --add-modules jdk.incubator.vector.";
        }
        if (System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*")) {
            return "the Vector API needs the optimising compiler. Remove -Xint and -XX:TieredStopAtLevel.";
        }
        try {
            // Without fused multiply-add the Vector API falls back on BigDecimal. AVX2 and Arm both have it.
            boolean fused = VectorKernels.create().bits() >= 256
                    || System.getProperty("os.arch", "").equals("aarch64");
            return fused ? "" : "this processor has neither AVX2 nor Arm's vector instructions.";
        } catch (LinkageError e) {
            return "this JDK's Vector API differs from the one that shica was built for (" + e + ").";
        }
    }

    /** Asks for a class, not for the module, which the command line loads into a layer of its own. */
    private static boolean vectorApiIsLoaded() {
        try {
            Class.forName("jdk.incubator.vector.DoubleVector", false, KernelProbe.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }
}
