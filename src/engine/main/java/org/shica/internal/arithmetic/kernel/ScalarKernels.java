package org.shica.internal.arithmetic.kernel;

/**
 * The plain twins of the vector kernels. They also finish the ranges that do not fill a vector.
 *
 * <p>Each sum of logarithms is the logarithm of a product, whose at most {@link Kernels#TILE} factors are below 4.
 */
final class ScalarKernels implements Kernels {
    static final ScalarKernels INSTANCE = new ScalarKernels();

    private ScalarKernels() {}

    @Override
    public int bits() {
        return 0;
    }

    @Override
    public TileProducts products(int rows, int depth) {
        return new BlasProducts(rows, depth, false);
    }

    @Override
    public void scalePair(
            PosteriorTerms terms, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        scalePair(terms, values, from, to, scratch.variance, 0, sums, at);
    }

    @Override
    public void mixture(
            PosteriorTerms terms, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        mixture(terms, values, from, to, scratch.variance, 0, sums, at);
    }

    @Override
    public void logCosh(double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        double product = 1;
        double magnitudes = 0;
        double squares = 0;
        for (int t = from; t < to; t++) {
            double magnitude = Math.abs(values[t]);
            double e = Math.exp(-2 * magnitude);
            double tanh = (1 - e) / (1 + e);
            values[t] = Math.copySign(tanh, values[t]);
            product *= 0.5 * (1 + e);
            magnitudes += magnitude;
            squares += tanh * tanh;
        }
        sums[at] += magnitudes + Math.log(product);
        sums[at + 1] += squares;
    }

    @Override
    public void exp(double[] values, int length, KernelScratch scratch) {
        for (int t = 0; t < length; t++) {
            values[t] = Math.exp(values[t]);
        }
    }

    static void gaussian(
            PosteriorTerms terms, double[] values, int from, int to, KernelScratch scratch, double[] sums, int at) {
        double exponents = 0;
        double squares = 0;
        for (int t = from; t < to; t++) {
            double evidence = values[t];
            double mean = terms.offset + terms.gain * evidence;
            values[t] = mean;
            scratch.variance[t - from] = terms.gain;
            exponents += 0.5 * (terms.offset + mean) * evidence;
            squares += mean * mean;
        }
        add(sums, at, (to - from) * terms.level + exponents, squares, (to - from) * terms.gain);
    }

    static void scalePair(
            PosteriorTerms terms,
            double[] values,
            int from,
            int to,
            double[] variance,
            int start,
            double[] sums,
            int at) {
        double step = terms.gains[0];
        double product = 1;
        double evidence = 0;
        double squares = 0;
        double variances = 0;
        for (int t = from; t < to; t++) {
            double squared = values[t] * values[t];
            double e = Math.exp(terms.levels[0] + 0.5 * step * squared);
            double wide = 1 / (1 + e);
            double shift = e * wide * step;
            double gain = terms.gain + shift;
            double spread = gain + shift * wide * step * squared;
            values[t] *= gain;
            variance[start + t - from] = spread;
            product *= 1 + e;
            evidence += squared;
            squares += values[t] * values[t];
            variances += spread;
        }
        add(sums, at, (to - from) * terms.level + 0.5 * terms.gain * evidence + Math.log(product), squares, variances);
    }

    static void mixture(
            PosteriorTerms terms,
            double[] values,
            int from,
            int to,
            double[] variance,
            int start,
            double[] sums,
            int at) {
        double product = 1;
        double exponents = 0;
        double squares = 0;
        double variances = 0;
        for (int t = from; t < to; t++) {
            double evidence = values[t];
            double shift1 = terms.offsets[0] + terms.gains[0] * evidence;
            double shift2 = terms.offsets[1] + terms.gains[1] * evidence;
            double x1 = terms.levels[0] + 0.5 * (terms.offsets[0] + shift1) * evidence;
            double x2 = terms.levels[1] + 0.5 * (terms.offsets[1] + shift2) * evidence;
            double top = Math.max(0, Math.max(x1, x2));
            double e1 = Math.exp(x1 - top);
            double e2 = Math.exp(x2 - top);
            double total = Math.exp(-top) + e1 + e2;
            double shift = (e1 * shift1 + e2 * shift2) / total;
            double second = (e1 * (terms.gains[0] + shift1 * shift1) + e2 * (terms.gains[1] + shift2 * shift2)) / total;
            double base = terms.offset + terms.gain * evidence;
            double spread = terms.gain + second - shift * shift;
            values[t] = base + shift;
            variance[start + t - from] = spread;
            product *= total;
            exponents += top + 0.5 * (terms.offset + base) * evidence;
            squares += values[t] * values[t];
            variances += spread;
        }
        add(sums, at, (to - from) * terms.level + exponents + Math.log(product), squares, variances);
    }

    static void add(double[] sums, int at, double logEvidence, double squaredMean, double variance) {
        sums[at + LOG_EVIDENCE] += logEvidence;
        sums[at + SQUARED_MEAN] += squaredMean;
        sums[at + VARIANCE] += variance;
    }
}
