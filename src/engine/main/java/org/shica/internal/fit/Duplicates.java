package org.shica.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.assessment.Likeness;
import org.shica.internal.data.Stretches;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * Finds a recording that was given twice: to the model it would be a view without noise, and take all the weight.
 * Two whitened views are then rotations of one another, whatever their units, channel order or precision.
 */
final class Duplicates {
    /** The share of the variance that may differ between two exact copies, from rounding. */
    private static final double TOLERANCE = 1e-8;

    /**
     * Near copies differ by this share of what each differs from the usual subject. Two real subjects would need noise
     * of a seventh of the usual amplitude in every component.
     */
    private static final double NEAR = 0.02;

    private static final int PROBE_SAMPLES = 64;

    /** So many others say how far a view usually is from one. */
    private static final int COMPARED_VIEWS = 32;

    private Duplicates() {}

    /** Refuses exact copies, and names near ones. The samples are left alone if the method has no use for them. */
    static Optional<Finding> check(Reduced reduced, ReducedData data, boolean secondOrder) {
        Matrix covariance = reduced.covariance();
        Matrix.Entries distances =
                covariance != null && (secondOrder || data.withSamples().isEmpty())
                        ? byCovariance(covariance, reduced.components())
                        : byLengths(data.withSamples().orElseThrow());
        List<ViewReduction> views = reduced.views();
        int m = views.size();
        double[] usual = new double[m];
        Arrays.setAll(
                usual,
                i -> new Median()
                        .evaluate(IntStream.iterate(1, k -> k < m, k -> k + 1 + m / COMPARED_VIEWS)
                                .mapToDouble(k -> distances.at(i, (i + k) % m))
                                .toArray()));
        List<List<ViewReduction>> pairs = new ArrayList<>();
        for (int i = 0; i < views.size(); i++) {
            for (int l = 0; l < i; l++) {
                double distance = distances.at(i, l);
                if (distance < TOLERANCE) {
                    throw new InvalidInputException(
                            views.get(l).info().name() + " and "
                                    + views.get(i).info().name()
                                    + " hold the same recording, which would look like a subject without noise. Remove one of them.");
                } else if (distance < NEAR * Math.min(usual[i], usual[l]) && mayBeCopies(views.get(i), views.get(l))) {
                    pairs.add(List.of(views.get(l), views.get(i)));
                }
            }
        }
        return pairs.isEmpty() ? Optional.empty() : Optional.of(Likeness.nearDuplicates(pairs, reduced.components()));
    }

    /** Views with no channel to spare may both be nearly free of noise. Copies also have channels of like sizes. */
    private static boolean mayBeCopies(ViewReduction one, ViewReduction other) {
        int p = one.axes().rows();
        double[] first = one.statistics().variance();
        double[] second = other.statistics().variance();
        if (first.length > p || second.length > p) {
            return true;
        }
        DoubleSummaryStatistics ratios =
                IntStream.range(0, p).mapToDouble(c -> first[c] / second[c]).summaryStatistics();
        return p >= 3 && ratios.getMax() < 1.2 * ratios.getMin();
    }

    /** The cross-covariance of two copies is orthogonal. */
    private static Matrix.Entries byCovariance(Matrix covariance, int p) {
        return (i, l) -> {
            double[] block = covariance.block(i * p, l * p, p, p).data();
            return 1 - Vectors.dot(block, block) / p;
        };
    }

    /** Each sample has the same length in two copies, so a few samples tell, without the covariance. A gap has none. */
    private static Matrix.Entries byLengths(SampleData data) {
        long[] spread = new long[(int) Math.min(PROBE_SAMPLES, data.samples())];
        Arrays.setAll(spread, k -> k * data.samples() / spread.length);
        double[][] lengths = Arrays.stream(
                        data.whitened(IntStream.range(0, data.views()).toArray(), Stretches.blocks(spread, 1)))
                .map(view -> Vectors.map(view.transposedTimes(view).diagonal(), Math::sqrt))
                .toArray(double[][]::new);
        return (i, l) -> {
            double squares = 0;
            int common = 0;
            for (int k = 0; k < spread.length; k++) {
                double gap = lengths[i][k] - lengths[l][k];
                boolean both = lengths[i][k] > 0 && lengths[l][k] > 0;
                squares += both ? gap * gap : 0;
                common += both ? 1 : 0;
            }
            return 4 * common < spread.length ? Double.NaN : squares / common;
        };
    }
}
