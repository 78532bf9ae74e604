package org.shica.internal.arithmetic.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the vector kernels share. Steps hand arrays to one another, never vectors, which are boxed across any call that
 * is not inlined.
 */
final class VectorMath {
    static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    /** Adding this leaves a small number's nearest integer in the low bits. */
    private static final double ROUNDER = 0x1.8p52;

    /** log 2 in two parts; the first has enough trailing zeros for its multiples to be exact. */
    private static final double LOG2_HIGH = 0x1.62e42fee00000p-1;

    private static final double LOG2_LOW = 0x1.a39ef35793c76p-33;

    /** Far below any weight that counts, and far above the slow subnormal numbers. */
    private static final double MIN_EXPONENT = -200;

    private static final double LOG2_E = 1.4426950408889634;

    private VectorMath() {}

    /**
     * Replaces x by exp x, for x below 700, to a few units in the last place. The API's own EXP changes its bits when
     * it is compiled, so this is a Taylor polynomial of degree 12 on |r| ≤ ½ log 2, split in even and odd halves.
     */
    static void exp(double[] values, int length) {
        for (int t = 0; t < length; t += LANES) {
            DoubleVector raw = DoubleVector.fromArray(SPECIES, values, t);
            DoubleVector least = DoubleVector.broadcast(SPECIES, MIN_EXPONENT);
            DoubleVector x = raw.blend(least, raw.compare(VectorOperators.LT, least));
            DoubleVector rounded =
                    x.fma(DoubleVector.broadcast(SPECIES, LOG2_E), DoubleVector.broadcast(SPECIES, ROUNDER));
            DoubleVector power = rounded.sub(DoubleVector.broadcast(SPECIES, ROUNDER));
            DoubleVector r = power.fma(
                    DoubleVector.broadcast(SPECIES, -LOG2_LOW),
                    power.fma(DoubleVector.broadcast(SPECIES, -LOG2_HIGH), x));
            DoubleVector r2 = r.mul(r);
            DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
            DoubleVector even = DoubleVector.broadcast(SPECIES, 1.0 / 479_001_600)
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 3_628_800))
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 40_320))
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 720))
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 24))
                    .fma(r2, DoubleVector.broadcast(SPECIES, 0.5))
                    .fma(r2, one);
            DoubleVector odd = DoubleVector.broadcast(SPECIES, 1.0 / 39_916_800)
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 362_880))
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 5_040))
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 120))
                    .fma(r2, DoubleVector.broadcast(SPECIES, 1.0 / 6))
                    .fma(r2, one);
            odd.fma(r, even)
                    .reinterpretAsLongs()
                    .add(rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52))
                    .reinterpretAsDoubles()
                    .intoArray(values, t);
        }
    }

    /** Gives the bits of {@link #exp(double[], int)} for one value. */
    static double exp(double raw) {
        double x = raw < MIN_EXPONENT ? MIN_EXPONENT : raw;
        double rounded = Math.fma(x, LOG2_E, ROUNDER);
        double power = rounded - ROUNDER;
        double r = Math.fma(power, -LOG2_LOW, Math.fma(power, -LOG2_HIGH, x));
        double r2 = r * r;
        double even = Math.fma(Math.fma(1.0 / 479_001_600, r2, 1.0 / 3_628_800), r2, 1.0 / 40_320);
        even = Math.fma(Math.fma(Math.fma(Math.fma(even, r2, 1.0 / 720), r2, 1.0 / 24), r2, 0.5), r2, 1.0);
        double odd = Math.fma(Math.fma(1.0 / 39_916_800, r2, 1.0 / 362_880), r2, 1.0 / 5_040);
        odd = Math.fma(Math.fma(Math.fma(odd, r2, 1.0 / 120), r2, 1.0 / 6), r2, 1.0);
        return Double.longBitsToDouble(
                Double.doubleToRawLongBits(Math.fma(odd, r, even)) + (Double.doubleToRawLongBits(rounded) << 52));
    }

    /** Adds up one stored vector. The API's own reduction promises no order. */
    static double sum(double[] lanes, int vector) {
        double sum = 0;
        for (int k = 0; k < LANES; k++) {
            sum += lanes[vector * LANES + k];
        }
        return sum;
    }

    /** Returns the sum of the logarithms of one stored vector. */
    static double logProduct(double[] lanes, int vector) {
        double product = 1;
        for (int k = 0; k < LANES; k++) {
            product *= lanes[vector * LANES + k];
        }
        return Math.log(product);
    }
}
