package org.shica.perf.floor;

import org.bytedeco.openblas.global.openblas;
import org.shica.internal.arithmetic.blas.NativeLibrary;

/** Lets BLAS use several threads until closed. The engine counts on one. */
public final class BlasThreads implements AutoCloseable {
    public BlasThreads(int threads) {
        NativeLibrary.require();
        openblas.blas_set_num_threads(threads);
    }

    @Override
    public void close() {
        openblas.blas_set_num_threads(1);
    }
}
