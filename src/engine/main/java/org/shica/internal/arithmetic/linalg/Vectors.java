package org.shica.internal.arithmetic.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Arithmetic on plain arrays. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] x, double[] y) {
        return dot(x, 0, y, 0, x.length);
    }

    public static double dot(double[] x, int fromX, double[] y, int fromY, int length) {
        // Four sums, since one would wait for each addition in turn.
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int k = 0;
        for (; k < length - 3; k += 4) {
            s0 += x[fromX + k] * y[fromY + k];
            s1 += x[fromX + k + 1] * y[fromY + k + 1];
            s2 += x[fromX + k + 2] * y[fromY + k + 2];
            s3 += x[fromX + k + 3] * y[fromY + k + 3];
        }
        for (; k < length; k++) {
            s0 += x[fromX + k] * y[fromY + k];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds factor × x to y. */
    public static void addScaled(double[] y, double factor, double[] x) {
        for (int k = 0; k < y.length; k++) {
            y[k] += factor * x[k];
        }
    }

    /** Adds a constant to a range. */
    public static void shift(double[] x, int from, int to, double constant) {
        for (int k = from; k < to; k++) {
            x[k] += constant;
        }
    }

    /** Multiplies a range by a constant. */
    public static void scale(double[] x, int from, int to, double factor) {
        for (int k = from; k < to; k++) {
            x[k] *= factor;
        }
    }

    public static double[] scaled(double[] x, double factor) {
        double[] y = new double[x.length];
        for (int k = 0; k < y.length; k++) {
            y[k] = factor * x[k];
        }
        return y;
    }

    public static double[] map(double[] x, DoubleUnaryOperator function) {
        double[] y = new double[x.length];
        for (int k = 0; k < y.length; k++) {
            y[k] = function.applyAsDouble(x[k]);
        }
        return y;
    }

    /** Returns the given entries, in that order. */
    public static double[] select(double[] x, int[] which) {
        return Arrays.stream(which).mapToDouble(k -> x[k]).toArray();
    }

    public static double sum(double[] x) {
        double sum = 0;
        for (double value : x) {
            sum += value;
        }
        return sum;
    }

    /** Returns the sign of the sum of cubes, as 1 or −1. It orients a vector whose own sign means nothing. */
    public static double skewSign(double[] x) {
        double cubes = 0;
        for (double value : x) {
            cubes += value * value * value;
        }
        return Math.copySign(1, cubes);
    }

    /** Returns the largest magnitude, or NaN if there is one. */
    public static double maxAbs(double[] x) {
        long largest = 0;
        for (double value : x) {
            // Magnitudes sort as their bits do, with NaN on top.
            largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }
}
