package org.shica.internal.arithmetic.kernel;

/** One thread's working rows for the kernels. */
public final class KernelScratch {
    final double[] first = new double[Kernels.TILE];
    final double[] second = new double[Kernels.TILE];
    final double[] third = new double[Kernels.TILE];
    final double[] lanes = new double[Kernels.TILE];
    final double[] variance = new double[Kernels.TILE];

    /** Values that the {@link Deferral} has yet to count. */
    int deferred;

    /** Returns Var[s|x] of the range that a posterior kernel last worked on, from index 0. */
    public double[] variance() {
        return variance;
    }
}
