/** Shared ICA. For full speed, start Java with {@code --add-modules jdk.incubator.vector}. */
@SuppressWarnings("requires-automatic")
module org.shica {
    requires org.bytedeco.openblas;
    requires commons.math3;
    requires JTransforms;
    requires jdk.jfr;
    requires jdk.management;
    requires static jdk.incubator.vector;
    requires static org.jspecify;

    exports org.shica;
    exports org.shica.simulation;

    // The interface for back ends, and the packages of the few types that it hands over.
    exports org.shica.internal.fit.backend to
            shica.spark;
    exports org.shica.internal.data.clean to
            shica.spark;
    exports org.shica.internal.data to
            shica.spark;
    exports org.shica.internal.arithmetic.kernel to
            shica.spark;
    exports org.shica.internal.arithmetic.linalg to
            shica.spark;
    exports org.shica.internal.reduction to
            shica.spark;
    exports org.shica.internal.arithmetic.runtime to
            shica.spark;
    exports org.shica.internal.data.rows to
            shica.spark;
}
