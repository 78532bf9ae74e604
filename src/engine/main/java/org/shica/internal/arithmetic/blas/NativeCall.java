package org.shica.internal.arithmetic.blas;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;

/** One call into the library: it holds a caller's place, and keeps up to three matrices from being closed under it. */
final class NativeCall implements AutoCloseable {
    // Fields, not a list, so that a call allocates nothing more.
    private @Nullable NativeArray first;
    private @Nullable NativeArray second;
    private @Nullable NativeArray third;

    static NativeCall begin() {
        return new NativeCall().open();
    }

    /** Begins a call. One thread may open the same object again once it is closed. */
    NativeCall open() {
        NativeLibrary.CALLERS.acquireUninterruptibly();
        return this;
    }

    DoublePointer use(NativeMatrix matrix, long row) {
        hold(matrix);
        return matrix.pointer(row * matrix.columns());
    }

    DoublePointer doubles(Block block) {
        hold(block.matrix);
        return ((NativeMatrix) block.matrix).pointer(block.first);
    }

    FloatPointer floats(Block block) {
        hold(block.matrix);
        return ((FloatMatrix) block.matrix).pointer(block.first);
    }

    void hold(NativeArray matrix) {
        if (third != null) {
            throw new IllegalStateException("A call holds at most three matrices");
        }
        matrix.lease.acquire();
        third = second;
        second = first;
        first = matrix;
    }

    @Override
    public void close() {
        release(first);
        release(second);
        release(third);
        first = null;
        second = null;
        third = null;
        NativeLibrary.CALLERS.release();
    }

    private static void release(@Nullable NativeArray matrix) {
        if (matrix != null) {
            matrix.lease.release();
        }
    }
}
