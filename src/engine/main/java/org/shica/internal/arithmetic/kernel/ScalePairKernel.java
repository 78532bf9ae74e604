package org.shica.internal.arithmetic.kernel;

import static org.shica.internal.arithmetic.kernel.VectorMath.LANES;
import static org.shica.internal.arithmetic.kernel.VectorMath.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** {@link Kernels#scalePair} on whole vectors: one exponential and one division for each sample. */
final class ScalePairKernel {
    private ScalePairKernel() {}

    static void run(
            PosteriorTerms terms, double[] values, int from, int length, KernelScratch scratch, double[] sums, int at) {
        if (Deferral.takes(length, scratch)) {
            laneByLane(terms, values, from, length, scratch);
        } else {
            onVectors(terms, values, from, length, scratch);
        }
        double[] lanes = scratch.lanes;
        double logEvidence =
                length * terms.level + 0.5 * terms.gain * VectorMath.sum(lanes, 1) + VectorMath.logProduct(lanes, 0);
        ScalarKernels.add(sums, at, logEvidence, VectorMath.sum(lanes, 2), VectorMath.sum(lanes, 3));
    }

    /** Leaves the means in the values, and the variances and each lane's four sums in the scratch space. */
    static void onVectors(PosteriorTerms terms, double[] values, int from, int length, KernelScratch scratch) {
        exponents(terms.levels[0], 0.5 * terms.gains[0], values, from, length, scratch.first);
        VectorMath.exp(scratch.first, length);
        moments(terms.gain, terms.gains[0], values, from, length, scratch);
    }

    /** Does the same in plain loops, to the same bits. */
    static void laneByLane(PosteriorTerms terms, double[] values, int from, int length, KernelScratch scratch) {
        double level = terms.levels[0];
        double step = terms.gains[0];
        double[] weights = scratch.first;
        for (int t = 0; t < length; t++) {
            weights[t] = VectorMath.exp(Math.fma(values[from + t] * values[from + t], 0.5 * step, level));
        }
        for (int lane = 0; lane < LANES; lane++) {
            oneLane(terms.gain, step, values, from, length, lane, scratch);
        }
    }

    private static void oneLane(
            double wideGain, double step, double[] values, int from, int length, int lane, KernelScratch scratch) {
        double product = 1;
        double evidence = 0;
        double squares = 0;
        double variances = 0;
        for (int t = lane; t < length; t += LANES) {
            double value = values[from + t];
            double squared = value * value;
            double total = scratch.first[t] + 1;
            double wideStep = step / total;
            double shift = scratch.first[t] * wideStep;
            double gain = wideGain + shift;
            double spread = Math.fma(shift * wideStep, squared, gain);
            double mean = value * gain;
            values[from + t] = mean;
            scratch.variance[t] = spread;
            product *= total;
            evidence += squared;
            squares = Math.fma(mean, mean, squares);
            variances += spread;
        }
        scratch.lanes[lane] = product;
        scratch.lanes[LANES + lane] = evidence;
        scratch.lanes[2 * LANES + lane] = squares;
        scratch.lanes[3 * LANES + lane] = variances;
    }

    private static void exponents(
            double level, double curvature, double[] values, int from, int length, double[] into) {
        DoubleVector constant = DoubleVector.broadcast(SPECIES, level);
        DoubleVector factor = DoubleVector.broadcast(SPECIES, curvature);
        for (int t = 0; t < length; t += LANES) {
            DoubleVector evidence = DoubleVector.fromArray(SPECIES, values, from + t);
            evidence.mul(evidence).fma(factor, constant).intoArray(into, t);
        }
    }

    private static void moments(
            double wideGain, double gainStep, double[] values, int from, int length, KernelScratch scratch) {
        double[] weights = scratch.first;
        double[] variance = scratch.variance;
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector base = DoubleVector.broadcast(SPECIES, wideGain);
        DoubleVector step = DoubleVector.broadcast(SPECIES, gainStep);
        DoubleVector product = one;
        DoubleVector evidence = DoubleVector.zero(SPECIES);
        DoubleVector squares = evidence;
        DoubleVector variances = evidence;
        for (int t = 0; t < length; t += LANES) {
            DoubleVector value = DoubleVector.fromArray(SPECIES, values, from + t);
            DoubleVector e = DoubleVector.fromArray(SPECIES, weights, t);
            DoubleVector squared = value.mul(value);
            DoubleVector total = e.add(one);
            DoubleVector wideStep = step.div(total);
            DoubleVector shift = e.mul(wideStep);
            DoubleVector gain = base.add(shift);
            DoubleVector spread = shift.mul(wideStep).fma(squared, gain);
            DoubleVector mean = value.mul(gain);
            mean.intoArray(values, from + t);
            spread.intoArray(variance, t);
            product = product.mul(total);
            evidence = evidence.add(squared);
            squares = mean.fma(mean, squares);
            variances = variances.add(spread);
        }
        product.intoArray(scratch.lanes, 0);
        evidence.intoArray(scratch.lanes, LANES);
        squares.intoArray(scratch.lanes, 2 * LANES);
        variances.intoArray(scratch.lanes, 3 * LANES);
    }
}
