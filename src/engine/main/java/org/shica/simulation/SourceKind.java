package org.shica.simulation;

import java.util.random.RandomGenerator;

/** The distribution of one simulated component. */
@FunctionalInterface
public interface SourceKind {
    /** The standard normal distribution. */
    SourceKind GAUSSIAN = RandomGenerator::nextGaussian;

    /** The Laplace distribution of scale 1, as in the paper. Its variance is 2. */
    SourceKind LAPLACE = random -> random.nextBoolean() ? random.nextExponential() : -random.nextExponential();

    /** The uniform distribution of unit variance. */
    SourceKind UNIFORM = random -> Math.sqrt(3) * (2 * random.nextDouble() - 1);

    /** Plus or minus 1. */
    SourceKind BINARY = random -> random.nextBoolean() ? 1 : -1;

    /** The exponential distribution, centred: skewed, of unit variance. */
    SourceKind SKEWED = random -> random.nextExponential() - 1;

    /** Returns x |x|^(exponent − 1) for a normal x: sub-Gaussian below 1, super-Gaussian above. */
    static SourceKind power(double exponent) {
        return random -> {
            double x = random.nextGaussian();
            return Math.copySign(Math.pow(Math.abs(x), exponent), x);
        };
    }

    /** Draws one sample. */
    double draw(RandomGenerator random);
}
