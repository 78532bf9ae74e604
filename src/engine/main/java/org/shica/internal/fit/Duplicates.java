package org.shica.internal.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Stretches;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * Refuses a recording that was given twice: to the model it would be a view without noise, and take all the weight.
 * Two whitened views are then rotations of one another, whatever their units, channel order or precision.
 */
final class Duplicates {
    /** The share of the variance that may differ between two copies, from rounding. */
    private static final double TOLERANCE = 1e-8;

    private static final int PROBE_SAMPLES = 32;

    private Duplicates() {}

    /** The samples are left alone if the method has no use for them. */
    static void refuse(Reduced reduced, ReducedData data, boolean secondOrder) {
        Matrix covariance = reduced.covariance();
        if (covariance != null && (secondOrder || data.withSamples().isEmpty())) {
            byCovariance(reduced.views(), covariance, reduced.components());
        } else {
            data.withSamples().ifPresent(sampled -> byLengths(reduced.views(), sampled));
        }
    }

    /** The cross-covariance of two copies is orthogonal. */
    private static void byCovariance(List<ViewReduction> views, Matrix covariance, int p) {
        for (int i = 0; i < views.size(); i++) {
            for (int l = 0; l < i; l++) {
                double[] block = covariance.block(i * p, l * p, p, p).data();
                if (Vectors.dot(block, block) > p * (1 - TOLERANCE)) {
                    throw twice(views.get(l), views.get(i));
                }
            }
        }
    }

    /** Each sample has the same length in two copies, so a few samples tell, without the covariance. */
    private static void byLengths(List<ViewReduction> views, SampleData data) {
        long[] spread = new long[(int) Math.min(PROBE_SAMPLES, data.samples())];
        for (int k = 0; k < spread.length; k++) {
            spread[k] = k * data.samples() / spread.length;
        }
        Matrix[] probe = data.whitened(IntStream.range(0, views.size()).toArray(), Stretches.blocks(spread, 1));
        int p = data.components();
        double[][] lengths = new double[views.size()][];
        for (int i = 0; i < lengths.length; i++) {
            Matrix view = probe[i];
            lengths[i] = Vectors.map(view.transposed().times(view).diagonal(), Math::sqrt);
            for (int l = 0; l < i; l++) {
                double[] gap = lengths[i].clone();
                Vectors.addScaled(gap, -1, lengths[l]);
                if (Vectors.dot(gap, gap) < 0.1 * TOLERANCE / p * Vectors.dot(lengths[i], lengths[i])) {
                    throw twice(views.get(l), views.get(i));
                }
            }
        }
    }

    private static InvalidInputException twice(ViewReduction first, ViewReduction second) {
        return new InvalidInputException(
                first.info().name() + " and " + second.info().name() + " hold the same"
                        + " recording, which would look like a subject without noise. Remove one of them.");
    }
}
