package org.shica.internal.blas;

import org.bytedeco.javacpp.DoublePointer;
import org.jspecify.annotations.Nullable;

/** One call into the library: it holds a caller's place, and keeps up to three matrices from being closed under it. */
final class NativeCall implements AutoCloseable {
    // Fields, not a list, so that the compiler removes the object and a pass allocates nothing for each tile.
    private @Nullable NativeMatrix first;
    private @Nullable NativeMatrix second;
    private @Nullable NativeMatrix third;

    NativeCall() {
        NativeLibrary.CALLERS.acquireUninterruptibly();
    }

    DoublePointer use(NativeMatrix matrix, long row) {
        if (third != null) {
            throw new IllegalStateException("A call holds at most three matrices");
        }
        DoublePointer pointer = matrix.acquire(row);
        third = second;
        second = first;
        first = matrix;
        return pointer;
    }

    @Override
    public void close() {
        release(first);
        release(second);
        release(third);
        NativeLibrary.CALLERS.release();
    }

    private static void release(@Nullable NativeMatrix matrix) {
        if (matrix != null) {
            matrix.release();
        }
    }
}
