package org.shica.internal.arithmetic.kernel;

import static org.shica.internal.arithmetic.kernel.VectorMath.LANES;
import static org.shica.internal.arithmetic.kernel.VectorMath.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** {@link Kernels#logCosh} on whole vectors, from e = exp(−2|y|): log cosh y = |y| + log((1 + e)/2). */
final class LogCoshKernel {
    private LogCoshKernel() {}

    static void run(double[] values, int from, int length, KernelScratch scratch, double[] sums, int at) {
        if (Deferral.takes(length, scratch)) {
            laneByLane(values, from, length, scratch);
        } else {
            onVectors(values, from, length, scratch);
        }
        double[] lanes = scratch.lanes;
        sums[at] += VectorMath.sum(lanes, 0) + VectorMath.logProduct(lanes, 1);
        sums[at + 1] += VectorMath.sum(lanes, 2);
    }

    /** Leaves the tangents in the values, and each lane's three sums in the scratch space. */
    static void onVectors(double[] values, int from, int length, KernelScratch scratch) {
        exponents(values, from, length, scratch);
        VectorMath.exp(scratch.first, length);
        tangents(values, from, length, scratch);
    }

    /** Does the same in plain loops, to the same bits. */
    static void laneByLane(double[] values, int from, int length, KernelScratch scratch) {
        for (int t = 0; t < length; t++) {
            scratch.first[t] = VectorMath.exp(-2 * Math.abs(values[from + t]));
        }
        for (int lane = 0; lane < LANES; lane++) {
            double magnitudes = 0;
            double product = 1;
            double squares = 0;
            for (int t = lane; t < length; t += LANES) {
                double value = values[from + t];
                double halfE = 0.5 * scratch.first[t];
                double tanh = (0.5 - halfE) / (0.5 + halfE);
                values[from + t] = Math.copySign(tanh, value);
                magnitudes += Math.abs(value);
                product *= 0.5 + halfE;
                squares = Math.fma(tanh, tanh, squares);
            }
            scratch.lanes[lane] = magnitudes;
            scratch.lanes[LANES + lane] = product;
            scratch.lanes[2 * LANES + lane] = squares;
        }
    }

    private static void exponents(double[] values, int from, int length, KernelScratch scratch) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, -2.0);
        DoubleVector magnitudes = DoubleVector.zero(SPECIES);
        for (int t = 0; t < length; t += LANES) {
            DoubleVector magnitude =
                    DoubleVector.fromArray(SPECIES, values, from + t).abs();
            magnitude.mul(factor).intoArray(scratch.first, t);
            magnitudes = magnitudes.add(magnitude);
        }
        magnitudes.intoArray(scratch.lanes, 0);
    }

    private static void tangents(double[] values, int from, int length, KernelScratch scratch) {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
        DoubleVector product = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector squares = zero;
        for (int t = 0; t < length; t += LANES) {
            DoubleVector value = DoubleVector.fromArray(SPECIES, values, from + t);
            DoubleVector halfE =
                    DoubleVector.fromArray(SPECIES, scratch.first, t).mul(half);
            DoubleVector total = half.add(halfE);
            DoubleVector tanh = half.sub(halfE).div(total);
            tanh.blend(zero.sub(tanh), value.compare(VectorOperators.LT, zero)).intoArray(values, from + t);
            product = product.mul(total);
            squares = tanh.fma(tanh, squares);
        }
        product.intoArray(scratch.lanes, LANES);
        squares.intoArray(scratch.lanes, 2 * LANES);
    }
}
