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
}
