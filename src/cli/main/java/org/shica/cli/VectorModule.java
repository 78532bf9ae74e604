package org.shica.cli;

/**
 * Loads the Vector API's module into the running JVM.
 *
 * <p>With {@code --add-modules} the JVM would print a warning about incubator modules on every run, and no flag turns
 * that off. The JDK's own tools load system modules late through the method used here; the jar's manifest exports it.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    static void load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
        } catch (ReflectiveOperationException unavailable) {
            // The engine then warns that it runs its scalar kernels, and names the flag that brings the module in.
        }
    }
}
