package org.shica.formats.internal.signal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Limits;

/** Moves whole arrays between their stored form and doubles. */
public final class Values {
    private static final int BLOCK = 8192;

    private Values() {}

    /** Returns all values, with the last index fastest. */
    public static double[] of(StoredArray array) {
        Numbers numbers = array.numbers();
        String name = numbers.store().name();
        int size = Limits.atMost(name, array.size(), Limits.ARRAY_LENGTH, "values");
        Limits.requireHeap(name, (array.fortranOrder() ? 2L : 1L) * size * Double.BYTES);
        double[] values = new double[size];
        ByteBuffer buffer =
                ByteBuffer.allocate(Math.min(size, BLOCK) * numbers.width()).order(numbers.order());
        try (ByteReader reader = numbers.store().open()) {
            for (long done = 0; done < size; done += BLOCK) {
                int count = (int) Math.min(BLOCK, size - done);
                reader.read(
                        array.start() + done * numbers.width(), buffer.clear().limit(count * numbers.width()));
                numbers.type().decode(buffer, 0, numbers.width(), count, values, (int) done);
            }
            if (reader instanceof CompressedBytes.Reader stream) {
                stream.verifyChecksum();
            }
        }
        return array.fortranOrder() ? lastIndexFastest(values, array.shape()) : values;
    }

    /** Returns values as little-endian bytes. */
    public static ByteBuffer encode(double[] values, int offset, int count) {
        ByteBuffer bytes = ByteBuffer.allocate(count * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(values, offset, count);
        return bytes;
    }

    private static double[] lastIndexFastest(double[] values, long[] shape) {
        double[] reordered = new double[values.length];
        for (int from = 0; from < values.length; from++) {
            long rest = from;
            long to = 0;
            for (long length : shape) {
                to = to * length + rest % length;
                rest /= length;
            }
            reordered[(int) to] = values[from];
        }
        return reordered;
    }
}
