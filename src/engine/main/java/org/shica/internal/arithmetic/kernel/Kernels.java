package org.shica.internal.arithmetic.kernel;

import java.util.List;

/** The non-linear steps of a pass. They work in place on a range of at most {@link #TILE} values. */
public interface Kernels {
    /**
     * Samples in a tile, and the distance between its rows. It is a multiple of any vector length, but no power of
     * two, whose rows would all fall into the same cache sets.
     */
    int TILE = 160;

    /** Where a posterior kernel adds the sum of log Z. */
    int LOG_EVIDENCE = 0;

    /** Where a posterior kernel adds the sum of E[s|x]². */
    int SQUARED_MEAN = 1;

    /** Where a posterior kernel adds the sum of Var[s|x]. */
    int VARIANCE = 2;

    /** How many sums a posterior kernel adds to. */
    int POSTERIOR_SUMS = 3;

    /** With vectors this wide, OpenBLAS multiplies thin matrices without packing them. */
    int UNPACKED_BITS = 512;

    /** Returns the kernels that this JVM uses. The system property shica.kernel may force "scalar" or "vector". */
    static Kernels active() {
        return KernelProbe.active();
    }

    static Kernels scalar() {
        return ScalarKernels.INSTANCE;
    }

    /** Returns why the vector kernels are off, or nothing. */
    static List<String> notes() {
        return KernelProbe.notes();
    }

    /** Returns the vector width, 0 for the scalar kernels. */
    int bits();

    /**
     * Replaces the evidence T by E[s|x] under a {@linkplain Prior#isScalePair scale pair}, leaves Var[s|x] at the
     * start of the scratch space's {@code variance}, and adds to the sums from {@code at}.
     */
    void scalePair(
            PosteriorTerms terms, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at);

    /** Does what {@link #scalePair} does, for any prior of up to three terms. */
    void mixture(PosteriorTerms terms, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at);

    /** Replaces y by tanh y, and adds the sums of log cosh y and of tanh² y at {@code at} and the place after. */
    void logCosh(double[] values, int from, int to, KernelScratch scratch, double[] sums, int at);

    /** Replaces each of the first values, which are not positive, by its exponential. */
    void exp(double[] values, int length, KernelScratch scratch);

    /** Returns the fastest products in double precision for an operator of this shape. The caller closes them. */
    TileProducts products(int rows, int depth);
}
