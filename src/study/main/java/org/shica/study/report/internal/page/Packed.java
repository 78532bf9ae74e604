package org.shica.study.report.internal.page;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;

/** Arrays as Base64, which is shorter than decimals and far quicker to write. numbers.js reads them back. */
public final class Packed {
    private Packed() {}

    /** Returns the values in single precision. */
    public static String floats(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        float[] rounded = new float[values.length];
        for (int k = 0; k < values.length; k++) {
            rounded[k] = (float) values[k];
        }
        bytes.asFloatBuffer().put(rounded);
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    /** Returns the largest magnitude, which is never quite 0. NaN does not count. */
    public static double peak(double[] values) {
        double largest = Double.MIN_NORMAL;
        for (double value : values) {
            if (Math.abs(value) > largest) {
                largest = Math.abs(value);
            }
        }
        return largest;
    }

    /** Returns one byte for each value, from −127 to 127 over the largest magnitude, and −128 for NaN. */
    public static String levels(double[] values) {
        double largest = peak(values);
        byte[] levels = new byte[values.length];
        for (int k = 0; k < values.length; k++) {
            levels[k] = Double.isNaN(values[k]) ? Byte.MIN_VALUE : (byte) Math.round(values[k] / largest * 127);
        }
        return Base64.getEncoder().encodeToString(levels);
    }
}
