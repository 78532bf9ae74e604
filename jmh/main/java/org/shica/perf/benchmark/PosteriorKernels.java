package org.shica.perf.benchmark;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.PosteriorTerms;
import org.shica.internal.arithmetic.kernel.Prior;

/** The non-linear step of the E-step, on one row of a tile. It works in place, so each call copies its input first. */
@State(Scope.Thread)
public class PosteriorKernels {
    private static final double PRECISION = 10;

    private final PosteriorTerms terms = new PosteriorTerms(Prior.PAPER, PRECISION);
    private final KernelScratch scratch = new KernelScratch();
    private final double[] evidence =
            new SplittableRandom(0).doubles(TILE, -3 * PRECISION, 3 * PRECISION).toArray();
    private final double[] values = new double[TILE];
    private final double[] sums = new double[Kernels.POSTERIOR_SUMS];

    @Benchmark
    public double[] vectorKernel() {
        return run(Kernels.active());
    }

    @Benchmark
    public double[] scalarKernel() {
        return run(Kernels.scalar());
    }

    private double[] run(Kernels kernels) {
        System.arraycopy(evidence, 0, values, 0, TILE);
        terms.apply(kernels, values, 0, TILE, scratch, sums, 0);
        return sums;
    }
}
