package org.shica.internal.data.clean;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Finds where runs with baselines of their own were joined. There the channels jump at once, in most subjects, and stay.
 * Each view's changes from sample to sample are whitened first, so that a new baseline stands out from a loud signal,
 * which has few dimensions.
 */
final class Steps {
    /** A level is the mean of this many samples. */
    static final int WINDOW = 24;

    /**
     * A step has this many times the power of every other lasting jump. Among n jumps with Laplace tails, the largest
     * does so by chance once in about n studies.
     */
    private static final double GAP = 4;

    /** More steps than this are a property of the signal. */
    private static final int MAX_STEPS = 32;

    /** A signal has the same map whenever it jumps, and baselines do not. */
    private static final double MAX_COSINE = 0.9;

    /**
     * A change that ends at a sample.
     *
     * @param power of the part that lasts, against that of the usual change
     * @param map the change of level in each channel, against the channel's usual change
     */
    record Jump(long sample, double power, double[] map) implements Serializable {}

    private final PriorityQueue<Jump> largest = new PriorityQueue<>(Comparator.comparingDouble(Jump::power));

    /** Looks at a probe's values on a span within one segment, for the samples of a part of it, less some columns. */
    void add(Matrix values, Span read, Span part, List<Span> flat) {
        int n = values.columns();
        if (n < 4 * WINDOW) {
            return;
        }
        // A gap in any channel counts as no change in all, so that a level is a sum of changes.
        Matrix changes = new Matrix(values.rows(), n);
        double[] x = values.data();
        double[] dx = changes.data();
        BitSet unknown = new BitSet();
        for (int row = 0; row < x.length; row += n) {
            BitSet gaps = new BitSet();
            for (int t = 1; t < n; t++) {
                dx[row + t] = x[row + t] - x[row + t - 1];
            }
            boolean allFinite = Vectors.dot(dx, row, dx, row, n) < 1e200;
            for (int t = 1; !allFinite && t < n; t++) {
                if (!(Math.abs(dx[row + t]) < 1e100)) {
                    dx[row + t] = 0;
                    gaps.set(t);
                }
            }
            if (gaps.cardinality() < n - 1) {
                unknown.or(gaps);
            }
        }
        flat.stream()
                .filter(span -> span.samples() > 1 || x[(int) span.from()] == 0)
                .forEach(span -> unknown.set((int) span.from(), (int) Math.min(n, span.to() + 1)));
        unknown.stream().forEach(t -> changes.setBlock(0, t, new Matrix(values.rows(), 1)));
        Matrix covariance = changes.timesTransposed(changes).scaled(1.0 / n);
        double[] unit = Vectors.map(covariance.diagonal(), variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0);
        Eigen axes = Eigen.of(covariance.scaledRows(unit).scaledColumns(unit));
        // Below this share of a channel's changes lies rounding.
        Matrix whitening = axes.map(value -> value > 1e-6 ? 1 / Math.sqrt(value) : 0);
        long rank = Math.max(
                1, Arrays.stream(axes.values()).filter(value -> value > 1e-6).count());
        double[] white = whitening.scaledColumns(unit).times(changes).data();
        double[] squares = new double[n];
        double[] lasting = new double[n];
        for (int row = 0; row < white.length; row += n) {
            addPowers(white, row, squares, lasting);
        }
        keepLargest(
                squares,
                lasting,
                rank,
                (int) Math.max(WINDOW, part.from() - read.from()),
                (int) Math.min(n - WINDOW, part.to() - read.from()),
                (t, power) -> new Jump(read.from() + t, power, new double[unit.length]));
        for (Jump jump : largest) {
            if (jump.sample >= part.from()) {
                Arrays.setAll(jump.map, c -> unit[c] * shift(dx, c * n + (int) (jump.sample - read.from())));
            }
        }
    }

    private void keepLargest(
            double[] squares, double[] lasting, long rank, int from, int to, BiFunction<Integer, Double, Jump> jump) {
        double least = leastKept() * rank;
        for (int t = from; t < to; t++) {
            if (squares[t] > least && lasting[t] > least) {
                largest.add(jump.apply(t, Math.min(squares[t], lasting[t]) / rank));
                if (largest.size() > 2 * MAX_STEPS) {
                    largest.remove();
                }
                least = leastKept() * rank;
            }
        }
    }

    private double leastKept() {
        return largest.size() < 2 * MAX_STEPS ? Double.NEGATIVE_INFINITY : largest.element().power;
    }

    /** Returns the view's largest lasting jumps. */
    List<Jump> jumps() {
        return List.copyOf(largest);
    }

    /** Returns the samples at which new runs start, given each view's largest jumps. */
    static List<Long> common(List<List<Jump>> views) {
        List<Jump> steps = outstanding(views, GAP);
        return steps.stream()
                .filter(step -> steps.stream()
                        .noneMatch(other -> other.sample != step.sample
                                && (Math.abs(other.sample - step.sample) < WINDOW || areParallel(step.map, other.map))))
                .map(Jump::sample)
                .sorted()
                .toList();
    }

    /** Returns whether a few views have a jump in common that stands out half as far as a step, so that more should be asked. */
    static boolean hinted(List<List<Jump>> views) {
        return !outstanding(views, GAP / 2).isEmpty();
    }

    /** Returns the jumps that most views have, and that have so many times the power of all others. */
    private static List<Jump> outstanding(List<List<Jump>> views, double gap) {
        Map<Long, @Nullable Jump[]> bySample = new TreeMap<>();
        for (int i = 0; i < views.size(); i++) {
            for (Jump jump : views.get(i)) {
                bySample.computeIfAbsent(jump.sample, unused -> new @Nullable Jump[views.size()])[i] = jump;
            }
        }
        List<Jump> pooled = bySample.entrySet().stream()
                .filter(at -> 2
                                * Arrays.stream(at.getValue())
                                        .filter(Objects::nonNull)
                                        .count()
                        > views.size())
                .map(at -> pooled(at.getKey(), at.getValue(), views))
                .sorted(Comparator.comparingDouble(jump -> -jump.power))
                .toList();
        // No jump counts for less than those that the views did not list, nor than noise could hide.
        double floor = Math.max(
                1 / GAP,
                lowerMedian(views.stream()
                        .mapToDouble(jumps ->
                                jumps.stream().mapToDouble(Jump::power).min().orElse(0))));
        int count = Math.min(MAX_STEPS, pooled.size());
        while (count > 0
                && pooled.get(count - 1).power
                        <= gap * Math.max(floor, count < pooled.size() ? pooled.get(count).power : 0)) {
            count--;
        }
        return pooled.subList(0, count);
    }

    private static Jump pooled(long sample, @Nullable Jump[] jumps, List<List<Jump>> views) {
        return new Jump(
                sample,
                lowerMedian(Arrays.stream(jumps).mapToDouble(jump -> jump == null ? 0 : jump.power)),
                IntStream.range(0, jumps.length)
                        .mapToObj(i -> {
                            Jump jump = jumps[i];
                            return jump != null
                                    ? jump.map
                                    : new double
                                            [views.get(i).stream()
                                                    .mapToInt(any -> any.map.length)
                                                    .findAny()
                                                    .orElse(0)];
                        })
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }

    /** Adds one row's squared changes, and their products with the {@link #shift} of its level. */
    private static void addPowers(double[] changes, int row, double[] squares, double[] lasting) {
        int n = squares.length;
        double[] twiceSummed = new double[n + 1];
        double level = 0;
        for (int t = 0; t < n; t++) {
            level += changes[row + t];
            twiceSummed[t + 1] = twiceSummed[t] + level;
        }
        for (int t = WINDOW; t < n - WINDOW; t++) {
            double change = changes[row + t];
            squares[t] += change * change;
            lasting[t] +=
                    change * (twiceSummed[t + WINDOW] - 2 * twiceSummed[t] + twiceSummed[t - WINDOW]) * (1.0 / WINDOW);
        }
    }

    /** Returns the mean of the samples from one on, less that of those before it, given their changes. */
    private static double shift(double[] changes, int at) {
        double sum = 0;
        for (int k = 1 - WINDOW; k < WINDOW; k++) {
            sum += changes[at + k] * (WINDOW - Math.abs(k));
        }
        return sum / WINDOW;
    }

    private static boolean areParallel(double[] one, double[] other) {
        return Math.abs(Vectors.dot(one, other))
                > MAX_COSINE * Math.sqrt(Vectors.dot(one, one) * Vectors.dot(other, other));
    }

    private static double lowerMedian(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[(sorted.length - 1) / 2];
    }
}
