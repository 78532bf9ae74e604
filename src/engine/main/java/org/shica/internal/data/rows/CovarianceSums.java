package org.shica.internal.data.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Buffers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stack;

/** The mean and centred covariance of several views' channels, which merge across blocks of samples. */
public final class CovarianceSums implements Serializable {
    private static final long serialVersionUID = 1L;

    /** How many samples give the first estimate of the mean. */
    private static final int PILOT = 32;

    private final int[] channels;
    private long samples;
    private double[] mean;
    private Matrix covariance;
    private final double[] squaredPeaks;

    CovarianceSums(int[] channels, long samples, double[] mean, Matrix covariance, double[] squaredPeaks) {
        this.squaredPeaks = squaredPeaks;
        this.channels = channels.clone();
        this.samples = samples;
        this.mean = mean;
        this.covariance = covariance;
    }

    public static CovarianceSums empty(int[] channels) {
        int rows = Buffers.frameLength(channels);
        return new CovarianceSums(channels, 0, new double[rows], new Matrix(rows, rows), new double[rows]);
    }

    /**
     * Sums in one pass, about a first estimate of the mean, so that a large offset costs no digits. A bad value makes
     * the result {@linkplain #isFinite not finite}.
     */
    public static CovarianceSums of(Samples source, int[] channels, long samples, Workers workers, String stage) {
        return ofBands(
                List.of(source), new int[] {Buffers.frameLength(channels)}, channels, samples, false, workers, stage);
    }

    /** Does the same for some samples of open views, one view at a time. */
    public static CovarianceSums of(Stack views, Span span, boolean single, Workers workers, String stage) {
        int[] channels = views.channels();
        List<Samples> bands = IntStream.range(0, channels.length)
                .<Samples>mapToObj(i -> (first, count, into, stride) ->
                        views.readers().get(i).read(0, channels[i], span.from() + first, count, into, 0, stride))
                .toList();
        return ofBands(bands, channels, channels, span.samples(), single, workers, stage);
    }

    private static CovarianceSums ofBands(
            List<Samples> bands,
            int[] heights,
            int[] channels,
            long samples,
            boolean single,
            Workers workers,
            String stage) {
        int rows = Buffers.frameLength(channels);
        double[] shift = pilotMean(new JoinedBands(bands, heights), rows, (int) Math.min(PILOT, samples));
        double[] peaks = new double[rows];
        List<Samples> shifted = new ArrayList<>();
        for (int i = 0; i < heights.length; i++) {
            Samples band = bands.get(i);
            int top = Arrays.stream(heights, 0, i).sum();
            int height = heights[i];
            shifted.add((first, count, into, stride) -> {
                band.read(first, count, into, stride);
                for (int r = 0; r < height; r++) {
                    Vectors.shift(into, r * stride, r * stride + count, -shift[top + r]);
                    raisePeak(peaks, top + r, into, r * stride, r * stride + count);
                }
            });
        }
        // A last row of ones makes syrk sum the samples too.
        shifted.add((first, count, into, stride) -> Arrays.fill(into, 0, count, 1));
        Samples all = new JoinedBands(
                shifted,
                IntStream.concat(Arrays.stream(heights), IntStream.of(1)).toArray());
        Matrix raw = BlockSum.symmetric(
                BlockSum.gram(1, rows + 1).over(all, samples, BlockSum.NO_FACTOR, single, stage, workers),
                0,
                1.0 / samples);
        double[] excess = raw.row(rows);
        Matrix covariance = raw.block(0, 0, rows, rows);
        addOuter(covariance, -1, excess);
        Vectors.addScaled(shift, 1, excess);
        return new CovarianceSums(channels, samples, shift, covariance, peaks);
    }

    /** Adds other samples, by the pairwise update of Chan, Golub and LeVeque. */
    public void merge(CovarianceSums other) {
        if (!Arrays.equals(other.channels, channels)) {
            throw new IllegalArgumentException("Only sums of the same views merge");
        }
        if (other.samples == 0) {
            return;
        }
        double share = (double) other.samples / (samples + other.samples);
        double[] gap = other.mean.clone();
        Vectors.addScaled(gap, -1, mean);
        covariance = covariance.scaled(1 - share);
        Vectors.addScaled(covariance.data(), share, other.covariance.data());
        addOuter(covariance, share * (1 - share), gap);
        mean = mean.clone();
        Vectors.addScaled(mean, share, gap);
        Arrays.setAll(squaredPeaks, r -> Math.max(squaredPeaks[r], other.squaredPeaks[r]));
        samples += other.samples;
    }

    public boolean isFinite() {
        return Double.isFinite(Vectors.maxAbs(covariance.diagonal()));
    }

    public int views() {
        return channels.length;
    }

    public long samples() {
        return samples;
    }

    /** Returns the covariance of all channels, divided by n. Nobody writes to it. */
    public Matrix covariance() {
        return covariance;
    }

    public Matrix covariance(int view) {
        int start = start(view);
        return covariance.block(start, start, channels[view], channels[view]);
    }

    /** Returns the mean of all channels. Nobody writes to it. */
    double[] mean() {
        return mean;
    }

    public double[] mean(int view) {
        return Arrays.copyOfRange(mean, start(view), start(view + 1));
    }

    /** Returns each channel's largest squared distance from the first estimate of its mean; 0 for a stream. */
    public double[] squaredPeaks(int view) {
        return Arrays.copyOfRange(squaredPeaks, start(view), start(view + 1));
    }

    /** Returns the covariance of some of the views. */
    public Matrix covarianceOf(int[] views) {
        if (views.length == channels.length) {
            return covariance;
        }
        int[] rows = Arrays.stream(views)
                .flatMap(view -> IntStream.range(start(view), start(view + 1)))
                .toArray();
        return covariance.selectRows(rows).transposed().selectRows(rows);
    }

    private int start(int view) {
        int start = 0;
        for (int i = 0; i < view; i++) {
            start += channels[i];
        }
        return start;
    }

    /** The mean of a constant row comes out exact, so that its variance is exactly 0. */
    private static double[] pilotMean(Samples source, int rows, int count) {
        double[] block = new double[rows * count];
        source.read(0, count, block, count);
        double[] mean = new double[rows];
        for (int r = 0; r < rows; r++) {
            for (int t = 0; t < count; t++) {
                mean[r] += block[r * count + t] - block[r * count];
            }
            mean[r] = block[r * count] + mean[r] / count;
        }
        return mean;
    }

    /** A stale peak only makes a thread take the lock, so the result does not depend on the threads. */
    private static void raisePeak(double[] peaks, int row, double[] values, int from, int to) {
        double known = peaks[row];
        double peak = known;
        for (int t = from; t < to; t++) {
            if (values[t] * values[t] > peak) {
                peak = values[t] * values[t];
            }
        }
        if (peak > known) {
            synchronized (peaks) {
                peaks[row] = Math.max(peaks[row], peak);
            }
        }
    }

    private static void addOuter(Matrix matrix, double factor, double[] vector) {
        for (int r = 0; r < matrix.rows(); r++) {
            for (int c = 0; c < matrix.columns(); c++) {
                matrix.add(r, c, factor * (vector[r] * vector[c]));
            }
        }
    }
}
