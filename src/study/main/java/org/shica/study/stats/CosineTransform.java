package org.shica.study.stats;

import java.util.Arrays;
import java.util.function.Consumer;
import org.shica.internal.arithmetic.linalg.Fourier;

/** The orthonormal DCT-II of any length n: X[k] ∝ ∑ x[t] cos(πk(2t + 1) / 2n). Thread-safe. */
record CosineTransform(int length, Consumer<double[]> inPlace) {
    CosineTransform(int length) {
        this(length, Fourier.cosineTransform(length));
    }

    /** Replaces n values, from an offset on, by their coefficients. */
    void apply(double[] values, int offset) {
        double[] part = Arrays.copyOfRange(values, offset, offset + length);
        inPlace.accept(part);
        System.arraycopy(part, 0, values, offset, length);
    }
}
