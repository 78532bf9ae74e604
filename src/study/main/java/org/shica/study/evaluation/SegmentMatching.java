package org.shica.study.evaluation;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.study.internal.statistics.Descriptives;

/**
 * Looks for each window of the others' shared response in a left-out view's components, by the largest correlation.
 * Windows that partly overlap the right one are no rivals, and a tie is a miss.
 *
 * @param accuracy the share of the windows that were found; NaN if none had a rival
 * @param chance the share that guessing would find
 */
record SegmentMatching(double accuracy, double chance) {
    /** Every window meets every other, so only this many samples at the start of a fold are searched. */
    static final int MAX_SAMPLES = 1000;

    /** Each window's mean, and the inverse of its length about that mean: NaN if a sample is missing. */
    private record Windows(double[] mean, double[] scale) {
        static Windows of(Matrix values, int length) {
            int count = values.columns() - length + 1;
            double size = (double) values.rows() * length;
            Windows windows = new Windows(new double[count], new double[count]);
            for (int start = 0; start < count; start++) {
                double sum = 0;
                double squares = 0;
                for (double value :
                        values.block(0, start, values.rows(), length).data()) {
                    sum += value;
                    squares += value * value;
                }
                windows.mean[start] = sum / size;
                windows.scale[start] = 1 / Math.sqrt(Math.max(squares - sum * sum / size, Double.MIN_NORMAL));
            }
            return windows;
        }
    }

    /** The windows of a range that have no missing sample, and the largest of their correlations. */
    private record Rivals(int count, double best) {
        static Rivals of(double[] match, int from, int to) {
            int count = 0;
            double best = Double.NEGATIVE_INFINITY;
            for (int other = from; other < to; other++) {
                count += Double.isNaN(match[other]) ? 0 : 1;
                if (match[other] > best) {
                    best = match[other];
                }
            }
            return new Rivals(count, best);
        }
    }

    /** Takes two matrices of p × samples, with NaN where a sample is missing. */
    static SegmentMatching of(Matrix shared, Matrix own, int length) {
        int samples = Math.min(shared.columns(), MAX_SAMPLES);
        if (samples < 2 * length) {
            return new SegmentMatching(Double.NaN, Double.NaN);
        }
        Matrix queries = standardized(shared, samples);
        Matrix targets = standardized(own, samples);
        Windows query = Windows.of(queries, length);
        Windows target = Windows.of(targets, length);
        Matrix products = queries.transposed().times(targets);
        RunningMean accuracy = new RunningMean();
        RunningMean chance = new RunningMean();
        for (int start = 0; start < query.mean.length; start++) {
            double[] match = correlations(products, start, length, shared.rows() * length * query.mean[start], target);
            Rivals before = Rivals.of(match, 0, start - length + 1);
            Rivals after = Rivals.of(match, start + length, match.length);
            int rivals = before.count + after.count;
            if (rivals > 0 && !Double.isNaN(match[start])) {
                accuracy.add(match[start] > before.best && match[start] > after.best ? 1 : 0);
                chance.add(1.0 / (rivals + 1));
            }
        }
        return new SegmentMatching(accuracy.value(), chance.value());
    }

    /** Returns one window's correlation with each target window, but for the query's own scale, which is common. */
    private static double[] correlations(Matrix products, int start, int length, double querySum, Windows target) {
        double[] match = new double[target.mean.length];
        double[] row = new double[match.length];
        for (int lag = 0; lag < length; lag++) {
            // The compiler uses vectors only for arrays that are indexed alike.
            System.arraycopy(products.data(), (start + lag) * products.columns() + lag, row, 0, row.length);
            Vectors.addScaled(match, 1, row);
        }
        for (int other = 0; other < match.length; other++) {
            match[other] = (match[other] - querySum * target.mean[other]) * target.scale[other];
        }
        return match;
    }

    /** Methods scale their components differently, and ShICA's noisiest are its largest. */
    private static Matrix standardized(Matrix values, int samples) {
        return Matrix.of(
                Arrays.stream(values.block(0, 0, values.rows(), samples).toArrays())
                        .map(Descriptives::standardized)
                        .toArray(double[][]::new));
    }
}
