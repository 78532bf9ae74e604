package org.shica.internal.arithmetic.blas;

import java.util.Arrays;
import java.util.function.LongSupplier;

/** A quick measure of the BLAS library's speed. */
public final class BlasSpeed {
    private static final int ORDER = 384;
    private static final int REPEATS = 6;

    private BlasSpeed() {}

    /** Returns the best rate of a few calls of dgemm, in 10⁹ operations a second. */
    public static double gigaflops() {
        return gigaflops(System::nanoTime);
    }

    /** Does the same by a clock that counts nanoseconds. */
    public static double gigaflops(LongSupplier clock) {
        double[] values = new double[ORDER * ORDER];
        Arrays.fill(values, 0.5);
        long best = Long.MAX_VALUE;
        try (NativeMatrix a = NativeMatrix.copyOf(values, ORDER, ORDER);
                NativeMatrix c = new NativeMatrix(ORDER, ORDER)) {
            for (int k = 0; k < REPEATS; k++) {
                long start = clock.getAsLong();
                Blas.multiply(a.all(), a.all(), c.all());
                best = Math.min(best, Math.max(1, clock.getAsLong() - start));
            }
        }
        return 2.0 * ORDER * ORDER * ORDER / best;
    }
}
