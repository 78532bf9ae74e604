package org.shica.study.stats;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.study.internal.statistics.Descriptives;

/**
 * One view's average in each of two conditions, channels × samples and centred as the view is. Both are 0 in channels that
 * the model does not use, and at the samples that either lacks.
 */
record ConditionMeans(Matrix first, Matrix second, BitSet missing) {
    /**
     * Averages a view's epochs.
     *
     * @param unmixing the model's, which shows the channels that it uses
     * @param starts for each of the two conditions, the first sample of each epoch
     */
    static ConditionMeans of(ViewSource view, Matrix unmixing, long[][] starts, int samples, boolean centresRuns) {
        int[] used = usedBy(unmixing);
        BitSet missing = new BitSet();
        Matrix first = average(view, used, starts[0], samples, missing);
        Matrix second = average(view, used, starts[1], samples, missing);
        int[] known = IntStream.range(0, samples).filter(t -> !missing.get(t)).toArray();
        for (int c : used) {
            double one = Descriptives.mean(Vectors.select(first.row(c), known));
            double other = Descriptives.mean(Vectors.select(second.row(c), known));
            double both = (one + other) / 2;
            for (int t = 0; t < samples; t++) {
                first.set(c, t, missing.get(t) ? 0 : first.get(c, t) - (centresRuns ? one : both));
                second.set(c, t, missing.get(t) ? 0 : second.get(c, t) - (centresRuns ? other : both));
            }
        }
        return new ConditionMeans(first, second, missing);
    }

    /**
     * Returns the weighted mean of any number of a view's averages, with NaN where one has a gap. One that the view lacks
     * altogether is passed over.
     */
    static Matrix pooled(ViewSource view, Matrix unmixing, long[] starts, int samples) {
        int[] used = usedBy(unmixing);
        Matrix mean = new Matrix(unmixing.columns(), samples);
        BitSet missing = new BitSet();
        int count = 0;
        for (long start : starts) {
            BitSet gaps = new BitSet();
            Matrix next = average(view, used, new long[] {start}, samples, gaps);
            if (gaps.cardinality() < samples) {
                missing.or(gaps);
                mean = count++ == 0 ? next : new ConditionMeans(mean, next, missing).mean();
            }
        }
        missing.set(0, count == 0 ? samples : 0);
        return withGaps(mean, missing);
    }

    static Matrix withGaps(Matrix rows, BitSet missing) {
        return Matrix.of(rows.rows(), rows.columns(), (a, t) -> missing.get(t) ? Double.NaN : rows.get(a, t));
    }

    private static int[] usedBy(Matrix unmixing) {
        return IntStream.range(0, unmixing.columns())
                .filter(c -> Vectors.maxAbs(unmixing.column(c)) > 0)
                .toArray();
    }

    /** Also marks the samples that no epoch has. */
    private static Matrix average(ViewSource view, int[] used, long[] starts, int samples, BitSet missing) {
        Matrix epoch = new Matrix(view.info().channels(), samples);
        Matrix sums = new Matrix(epoch.rows(), samples);
        double[] counts = new double[samples];
        try (ViewReader reader = view.open()) {
            for (long start : starts) {
                reader.read(0, epoch.rows(), start, samples, epoch.data(), 0, samples);
                IntStream.range(0, samples)
                        .filter(t -> Arrays.stream(used).allMatch(c -> Double.isFinite(epoch.get(c, t))))
                        .forEach(t -> {
                            counts[t]++;
                            Arrays.stream(used).forEach(c -> sums.add(c, t, epoch.get(c, t)));
                        });
            }
        }
        IntStream.range(0, samples).filter(t -> counts[t] == 0).forEach(missing::set);
        return sums.scaledColumns(Vectors.map(counts, count -> 1 / Math.max(1, count)));
    }

    /**
     * Returns the mean of the two, weighed so that its noise says nothing of their difference. The plain mean would if one
     * condition has fewer trials, and filters that are fitted to it would then find more in that condition.
     */
    Matrix mean() {
        double weight = weight();
        return first.scaled(1 - weight).plus(weight, second);
    }

    /**
     * Returns the mean beside the difference. Its products are those of both conditions, weighed as in the mean, and they
     * stay as they are if the difference changes its sign.
     */
    Matrix both() {
        double weight = weight();
        return Matrix.sideBySide(mean(), first.plus(-1, second).scaled(Math.sqrt(weight * (1 - weight))));
    }

    /**
     * Returns the second average's share in the mean, which is the slope of the first on the difference. It is taken from
     * the steps between samples, and as their median, so that a true difference hardly moves it.
     */
    double weight() {
        Matrix difference = first.plus(-1, second);
        double[] slopes = IntStream.range(1, first.columns())
                .filter(t -> !missing.get(t) && !missing.get(t - 1))
                .mapToDouble(t -> {
                    double[] step = step(difference, t);
                    return Vectors.dot(step(first, t), step) / Vectors.dot(step, step);
                })
                .filter(Double::isFinite)
                .toArray();
        return slopes.length == 0 ? 0.5 : Math.max(0, Math.min(1, Descriptives.median(slopes)));
    }

    private static double[] step(Matrix rows, int sample) {
        double[] step = rows.column(sample);
        Vectors.addScaled(step, -1, rows.column(sample - 1));
        return step;
    }
}
