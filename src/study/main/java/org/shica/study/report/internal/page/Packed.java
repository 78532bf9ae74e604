package org.shica.study.report.internal.page;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;

/** Arrays as Base64, which is shorter than decimals and far quicker to write. numbers.js reads them back. */
public final class Packed {
    /** The numbers of three digits, from 100 to 999. */
    private static final int DECADE = 900;

    /** Below the largest value's, and the most that fit in a short with it. */
    private static final int DECADES = Short.MAX_VALUE / DECADE - 1;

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

    /** Returns each value's three leading digits, correctly rounded, in two bytes: the Decimals of types.d.ts. */
    public static String decimals(double[] values) {
        int lowest = lastDigitOf(peak(values)) - DECADES;
        ByteBuffer bytes =
                ByteBuffer.allocate(Short.BYTES * (1 + values.length)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putShort((short) lowest);
        for (double value : values) {
            bytes.putShort(Double.isFinite(value) ? rankOf(value, lowest) : Short.MIN_VALUE);
        }
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    /** Digits that round up to 1000 get the rank of the next decade's 100. */
    private static short rankOf(double value, int lowest) {
        int power = lastDigitOf(value);
        if (value == 0 || power < lowest) {
            return 0;
        }
        long rank = (long) DECADE * (power - lowest) + Math.round(Math.abs(value) / Math.pow(10, power)) - 99;
        return (short) (value < 0 ? -rank : rank);
    }

    /** Returns the power of ten of a value's third digit. */
    private static int lastDigitOf(double value) {
        return (int) (Math.floor(Math.log10(Math.abs(value))) - 2);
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
