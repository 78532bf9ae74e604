package org.shica;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/**
 * A model applied to samples as they arrive. It gives what {@link SharedModel#transform(Views, int...)} gives, allocates
 * nothing once it runs, and needs no closing. It serves one thread, so make one for each.
 *
 * <p>A frame is one sample: its channels side by side, view after view. Its sources lie side by side too. Buffers may be
 * on or off the heap. They are used from their positions on, and those do not move. Do not free a buffer's memory
 * during a call.
 *
 * <p>A view with a NaN or an infinite value sits out that sample, unless the model does not use the channel. With no
 * view left, the sources are their mean, 0. Spikes are not looked for: mark them with NaN.
 */
public interface LiveTransform {
    /** Returns the number of values in a frame. */
    int channels();

    /** Returns the number of sources for each frame. */
    int components();

    /**
     * Turns frames into sources.
     *
     * @param frames samples × {@link #channels}
     * @param sources takes samples × {@link #components}
     */
    void apply(DoubleBuffer frames, int samples, DoubleBuffer sources);

    /** Does the same in and out of floats. The arithmetic is still in double precision. */
    void apply(FloatBuffer frames, int samples, FloatBuffer sources);

    /** Does the same from floats to doubles. */
    void apply(FloatBuffer frames, int samples, DoubleBuffer sources);

    /** Does the same from doubles to floats. */
    void apply(DoubleBuffer frames, int samples, FloatBuffer sources);
}
