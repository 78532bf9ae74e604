package org.shica.internal.data;

import java.nio.Buffer;
import java.nio.FloatBuffer;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** A caller's buffer of doubles or floats, one channel after another, read in place. */
public record BufferView(ViewInfo info, Buffer values) implements ViewSource, ViewReader {
    public static BufferView of(String name, Buffer buffer, int samples) {
        return new BufferView(describe(name, buffer, channels(name, buffer, samples), samples), buffer.slice());
    }

    @Override
    public ViewReader open() {
        return this;
    }

    @Override
    public boolean resident() {
        return true;
    }

    @Override
    public void read(
            int firstChannel, int channels, long firstSample, int samples, double[] into, int offset, int stride) {
        for (int c = 0; c < channels; c++) {
            int index = (int) ((firstChannel + c) * info.samples() + firstSample);
            Buffers.copy(info.name(), values, index, into, offset + c * stride, samples);
        }
    }

    /** Returns the channels of a buffer that holds one view, in either layout. */
    static int channels(String name, Buffer buffer, int samples) {
        if (samples < 1 || buffer.remaining() % samples != 0) {
            throw new InvalidInputException(name + " holds " + buffer.remaining() + " values, which is no whole number"
                    + " of channels of " + samples + " samples. Check the buffer's position and limit.");
        }
        return buffer.remaining() / samples;
    }

    static ViewInfo describe(String name, Buffer buffer, int channels, int samples) {
        ViewInfo info = ViewInfo.of(name, channels, samples);
        return buffer instanceof FloatBuffer ? info.withSinglePrecision() : info;
    }
}
