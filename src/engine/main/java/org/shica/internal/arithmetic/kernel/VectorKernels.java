package org.shica.internal.arithmetic.kernel;

import static org.shica.internal.arithmetic.kernel.VectorMath.LANES;

/** Runs whole vectors on the Vector API, and what is left of a range on the scalar twin. */
final class VectorKernels implements Kernels {
    /** Above this many rows dgemm's packing pays for itself. */
    private static final int MAX_BLOCKED_ROWS = 24;

    private VectorKernels() {}

    /** Returns the interface, so that verifying a caller never loads the Vector API. */
    static Kernels create() {
        return new VectorKernels();
    }

    @Override
    public int bits() {
        return LANES * Double.SIZE;
    }

    @Override
    public TileProducts products(int rows, int depth) {
        boolean blocked = rows <= MAX_BLOCKED_ROWS && bits() < UNPACKED_BITS;
        return blocked ? new BlockedProducts(rows, depth) : new BlasProducts(rows, depth, false);
    }

    @Override
    public void scalePair(
            PosteriorTerms terms, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        int whole = (to - from) / LANES * LANES;
        if (whole > 0) {
            ScalePairKernel.run(terms, values, from, whole, scratch, sums, at);
        }
        if (from + whole < to) {
            ScalarKernels.scalePair(terms, values, from + whole, to, scratch.variance, whole, sums, at);
        }
    }

    @Override
    public void mixture(
            PosteriorTerms terms, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        int whole = (to - from) / LANES * LANES;
        if (whole > 0) {
            MixtureKernel.run(terms, values, from, whole, scratch, sums, at);
        }
        if (from + whole < to) {
            ScalarKernels.mixture(terms, values, from + whole, to, scratch.variance, whole, sums, at);
        }
    }

    @Override
    public void exp(double[] values, int length, KernelScratch scratch) {
        int whole = Deferral.takes(length, scratch) ? 0 : length / LANES * LANES;
        if (whole > 0) {
            VectorMath.exp(values, whole);
        }
        for (int t = whole; t < length; t++) {
            values[t] = VectorMath.exp(values[t]);
        }
    }

    @Override
    public void logCosh(double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        int whole = (to - from) / LANES * LANES;
        if (whole > 0) {
            LogCoshKernel.run(values, from, whole, scratch, sums, at);
        }
        if (from + whole < to) {
            ScalarKernels.INSTANCE.logCosh(values, from + whole, to, scratch, sums, at);
        }
    }
}
