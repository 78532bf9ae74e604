package org.shica.internal.arithmetic.kernel;

import static org.shica.internal.arithmetic.kernel.VectorMath.LANES;
import static org.shica.internal.arithmetic.kernel.VectorMath.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** {@link Kernels#mixture} on whole vectors: three exponentials and one division for each sample. */
final class MixtureKernel {
    private MixtureKernel() {}

    static void run(
            PosteriorTerms terms, double[] values, int from, int length, KernelScratch scratch, double[] sums, int at) {
        exponents(terms, values, from, length, scratch);
        VectorMath.exp(scratch.first, length);
        VectorMath.exp(scratch.second, length);
        VectorMath.exp(scratch.third, length);
        moments(terms, values, from, length, scratch);
        double[] lanes = scratch.lanes;
        double logEvidence = length * terms.level + VectorMath.sum(lanes, 0) + VectorMath.logProduct(lanes, 1);
        ScalarKernels.add(sums, at, logEvidence, VectorMath.sum(lanes, 2), VectorMath.sum(lanes, 3));
    }

    /** Leaves each term's exponent less the largest one, and sums the part of log Z that this takes out. */
    private static void exponents(PosteriorTerms terms, double[] values, int from, int length, KernelScratch scratch) {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector offset = DoubleVector.broadcast(SPECIES, terms.offset);
        DoubleVector halfGain = DoubleVector.broadcast(SPECIES, 0.5 * terms.gain);
        DoubleVector level1 = DoubleVector.broadcast(SPECIES, terms.levels[0]);
        DoubleVector level2 = DoubleVector.broadcast(SPECIES, terms.levels[1]);
        DoubleVector offset1 = DoubleVector.broadcast(SPECIES, terms.offsets[0]);
        DoubleVector offset2 = DoubleVector.broadcast(SPECIES, terms.offsets[1]);
        DoubleVector halfGain1 = DoubleVector.broadcast(SPECIES, 0.5 * terms.gains[0]);
        DoubleVector halfGain2 = DoubleVector.broadcast(SPECIES, 0.5 * terms.gains[1]);
        DoubleVector removed = zero;
        for (int t = 0; t < length; t += LANES) {
            DoubleVector evidence = DoubleVector.fromArray(SPECIES, values, from + t);
            DoubleVector x1 = evidence.fma(halfGain1, offset1).fma(evidence, level1);
            DoubleVector x2 = evidence.fma(halfGain2, offset2).fma(evidence, level2);
            DoubleVector higher = x1.blend(x2, x1.compare(VectorOperators.LT, x2));
            DoubleVector top = higher.blend(zero, higher.compare(VectorOperators.LT, zero));
            x1.sub(top).intoArray(scratch.first, t);
            x2.sub(top).intoArray(scratch.second, t);
            zero.sub(top).intoArray(scratch.third, t);
            removed = removed.add(evidence.fma(halfGain, offset).fma(evidence, top));
        }
        removed.intoArray(scratch.lanes, 0);
    }

    private static void moments(PosteriorTerms terms, double[] values, int from, int length, KernelScratch scratch) {
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector offset = DoubleVector.broadcast(SPECIES, terms.offset);
        DoubleVector gain = DoubleVector.broadcast(SPECIES, terms.gain);
        DoubleVector offset1 = DoubleVector.broadcast(SPECIES, terms.offsets[0]);
        DoubleVector offset2 = DoubleVector.broadcast(SPECIES, terms.offsets[1]);
        DoubleVector gain1 = DoubleVector.broadcast(SPECIES, terms.gains[0]);
        DoubleVector gain2 = DoubleVector.broadcast(SPECIES, terms.gains[1]);
        DoubleVector product = one;
        DoubleVector squares = DoubleVector.zero(SPECIES);
        DoubleVector variances = squares;
        for (int t = 0; t < length; t += LANES) {
            DoubleVector evidence = DoubleVector.fromArray(SPECIES, values, from + t);
            DoubleVector e1 = DoubleVector.fromArray(SPECIES, scratch.first, t);
            DoubleVector e2 = DoubleVector.fromArray(SPECIES, scratch.second, t);
            DoubleVector total =
                    DoubleVector.fromArray(SPECIES, scratch.third, t).add(e1).add(e2);
            DoubleVector share = one.div(total);
            DoubleVector shift1 = evidence.fma(gain1, offset1);
            DoubleVector shift2 = evidence.fma(gain2, offset2);
            DoubleVector shift = e1.fma(shift1, e2.mul(shift2)).mul(share);
            DoubleVector second = e1.fma(shift1.fma(shift1, gain1), e2.mul(shift2.fma(shift2, gain2)));
            DoubleVector spread = second.fma(share, gain).sub(shift.mul(shift));
            DoubleVector mean = evidence.fma(gain, offset).add(shift);
            mean.intoArray(values, from + t);
            spread.intoArray(scratch.variance, t);
            product = product.mul(total);
            squares = mean.fma(mean, squares);
            variances = variances.add(spread);
        }
        product.intoArray(scratch.lanes, LANES);
        squares.intoArray(scratch.lanes, 2 * LANES);
        variances.intoArray(scratch.lanes, 3 * LANES);
    }
}
