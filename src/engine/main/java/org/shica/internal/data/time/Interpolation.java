package org.shica.internal.data.time;

import java.util.Arrays;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Reads a series some samples ahead, by Lanczos' windowed sinc. Beyond its ends a series holds its value.
 *
 * @param first where the first weight applies, counted from the sample that is asked for
 */
public record Interpolation(int first, double[] weights) {
    /** With four lobes the gain is within 1% up to half the highest frequency. */
    private static final int LOBES = 4;

    public static Interpolation ahead(double samples) {
        int whole = (int) Math.floor(samples);
        if (samples == whole) {
            return new Interpolation(whole, new double[] {1});
        }
        double[] weights = new double[2 * LOBES];
        Arrays.setAll(weights, k -> {
            double x = Math.PI * (k + 1 - LOBES - (samples - whole));
            return x == 0 ? 1 : Math.sin(x) * Math.sin(x / LOBES) * LOBES / (x * x);
        });
        return new Interpolation(whole + 1 - LOBES, Vectors.scaled(weights, 1 / Vectors.sum(weights)));
    }

    /** Returns rows that are each read ahead by their own number of samples, within segments that have these borders. */
    public static Matrix advanced(Matrix rows, double[] samples, long[] borders) {
        Matrix moved = new Matrix(rows.rows(), rows.columns());
        for (int r = 0; r < rows.rows(); r++) {
            Interpolation ahead = ahead(samples[r]);
            for (int s = 0; s + 1 < borders.length; s++) {
                int from = r * rows.columns() + (int) borders[s];
                int to = r * rows.columns() + (int) borders[s + 1];
                for (int t = from; t < to; t++) {
                    moved.data()[t] = ahead.at(rows.data(), t, from, to);
                }
            }
        }
        return moved;
    }

    /** Returns the value for an index, from the part of an array that holds the series. */
    double at(double[] series, int index, int from, int to) {
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            sum += weights[k] * series[Math.max(from, Math.min(to - 1, index + first + k))];
        }
        return sum;
    }

    /** Returns the samples that some others draw on, within a segment. */
    public Span reach(Span wanted, Span segment) {
        long from = Math.max(segment.from(), Math.min(segment.to() - 1, wanted.from() + first));
        return new Span(from, Math.max(from + 1, Math.min(segment.to(), wanted.to() + first + weights.length - 1)));
    }

    /** Returns the samples that draw on some. */
    Span drawingOn(Span span) {
        return new Span(span.from() - first - weights.length + 1, span.to() - first);
    }
}
