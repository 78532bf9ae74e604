package org.shica.internal.data;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** A caller's buffer, one channel after another, read in place. */
public record BufferView(ViewInfo info, Values values) implements ViewSource, ViewReader {
    /** Copies consecutive values. */
    public interface Values {
        void copy(int index, double[] into, int offset, int length);
    }

    public static BufferView of(String name, DoubleBuffer buffer, int samples) {
        return new BufferView(shape(name, buffer.remaining(), samples), buffer.slice()::get);
    }

    public static BufferView of(String name, FloatBuffer buffer, int samples) {
        FloatBuffer values = buffer.slice();
        return new BufferView(
                shape(name, values.remaining(), samples).withSinglePrecision(), (index, into, offset, length) -> {
                    for (int k = 0; k < length; k++) {
                        into[offset + k] = values.get(index + k);
                    }
                });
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
            values.copy((int) ((firstChannel + c) * info.samples() + firstSample), into, offset + c * stride, samples);
        }
    }

    private static ViewInfo shape(String name, int length, int samples) {
        if (samples < 1 || length % samples != 0) {
            throw new InvalidInputException(name + " holds " + length + " values, which is no whole number of channels"
                    + " of " + samples + " samples. Check the buffer's position and limit.");
        }
        return ViewInfo.of(name, length / samples, samples);
    }
}
