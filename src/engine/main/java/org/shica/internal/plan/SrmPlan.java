package org.shica.internal.plan;

import org.shica.Precision;

/**
 * How the shared response model multiplies by the views.
 *
 * @param wide whether some view has more channels than samples, so that each enters by its Gram matrix
 * @param summed whether the covariance of all channels is summed once, in place of a sweep for each iteration
 * @param single whether those sweeps may be in single precision
 */
public record SrmPlan(boolean wide, boolean summed, boolean single) {
    /** Up to this many channels for each component, the covariance costs less than the sweeps. */
    private static final int SUMMED_CHANNELS = 64;

    private static final int MAX_SUMMED_CHANNELS = 2048;

    /** Sweeps of fewer operations are quick enough in double precision. */
    private static final double MIN_SINGLE_FLOPS = 2e8;

    static SrmPlan of(Shape shape, Settings settings) {
        long most = Math.min(MAX_SUMMED_CHANNELS, (long) SUMMED_CHANNELS * shape.components());
        boolean summed = shape.channels() <= Math.min(most, shape.samples());
        boolean large = 4.0 * shape.channels() * shape.samples() * shape.components() >= MIN_SINGLE_FLOPS;
        return new SrmPlan(
                shape.widest() > shape.samples(),
                summed,
                !summed && large && settings.get(Settings.PRECISION) != Precision.DOUBLE);
    }

    String describe() {
        return wide
                ? "on each subject's Gram matrix"
                : summed ? "on the covariance of all channels" : "by sweeps over the samples";
    }
}
