/** Shared ICA. For full speed, start Java with {@code --add-modules jdk.incubator.vector}. */
@SuppressWarnings("requires-automatic")
module org.shica {
    requires org.bytedeco.openblas;
    requires commons.math3;
    requires jdk.management;
    requires static jdk.incubator.vector;
    requires static org.jspecify;

    exports org.shica;
    exports org.shica.simulation;

    // The interface for back ends, and the packages of the few types that it hands over.
    exports org.shica.internal.backend to
            shica.spark;
    exports org.shica.internal.clean to
            shica.spark;
    exports org.shica.internal.data to
            shica.spark;
    exports org.shica.internal.kernel to
            shica.spark;
    exports org.shica.internal.linalg to
            shica.spark;
    exports org.shica.internal.reduce to
            shica.spark;
    exports org.shica.internal.runtime to
            shica.spark;
    exports org.shica.internal.stacked to
            shica.spark;
}
