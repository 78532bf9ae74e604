package org.shica.perf.workload;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.shica.Covariance;
import org.shica.LiveTransform;
import org.shica.Shica;

/** A shape's n frames in a direct buffer, and what a live pipeline does with them. No time depends on their values. */
public final class FrameStream {
    private static final int FITTED_SAMPLES = 10_000;

    private final int samples;
    private final LiveTransform live;
    private final Covariance covariance;
    private final DoubleBuffer frames;
    private final DoubleBuffer sources;

    public FrameStream(Shape shape) {
        samples = shape.samples();
        Shape fitted = new Shape(shape.views(), shape.components(), FITTED_SAMPLES, shape.channels());
        live = Shica.j()
                .components(shape.components())
                .fit(Workload.of(fitted).views())
                .live();
        int[] channels = new int[shape.views()];
        Arrays.fill(channels, shape.channels());
        covariance = Covariance.empty(channels);
        frames = direct(samples * live.channels());
        frames.put(0, new SplittableRandom(0).doubles(frames.capacity(), -1, 1).toArray());
        sources = direct(samples * live.components());
    }

    /** Turns all frames into sources in one call. */
    public void applyBlock() {
        live.apply(frames.clear(), samples, sources);
    }

    /** Does the same in one call for each. */
    public void applyEach() {
        for (int sample = 0; sample < samples; sample++) {
            live.apply(frame(sample), 1, sources);
        }
    }

    /** Adds the frames to a covariance, in one call for each. */
    public void addEach() {
        for (int sample = 0; sample < samples; sample++) {
            covariance.addFrames(frame(sample));
        }
    }

    private DoubleBuffer frame(int sample) {
        return frames.limit((sample + 1) * live.channels()).position(sample * live.channels());
    }

    private static DoubleBuffer direct(int length) {
        return ByteBuffer.allocateDirect(Math.multiplyExact(Double.BYTES, length))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
    }
}
