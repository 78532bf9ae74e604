package org.shica.internal.reduction.shared;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

/** All that the shared reduction asks of wide views for one set of time courses: see {@link AxisSweep}. */
public interface Sweep extends AutoCloseable {
    /** Wide views, here or on executors. */
    interface Views {
        /** Takes each view's time courses, of which the first {@code common} are for the common axes. */
        Sweep sweep(List<Matrix> courses, int common, boolean single, Workers workers);
    }

    /**
     * What makes three matrices of p × a view's channels.
     *
     * @param courses 3p × samples, which weigh the view's samples
     * @param onCommon p × common axes, which adds those axes to the first of the three
     */
    record Weights(Matrix courses, Matrix onCommon) implements Serializable {}

    /** Returns each view's images, in the shape of its time courses. Call it once. */
    List<Matrix> images(String stage);

    /** Hands over each view's three matrices in turn, once the images have been taken. */
    void onChannels(String stage, IntFunction<Weights> weights, ObjIntConsumer<Matrix[]> result);

    @Override
    void close();
}
