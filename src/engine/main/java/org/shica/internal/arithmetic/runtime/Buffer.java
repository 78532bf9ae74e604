package org.shica.internal.arithmetic.runtime;

import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.linalg.Matrix;

/** One thread's native workspace, which grows to the largest shape that is asked of it. */
public final class Buffer {
    private final Arena arena;
    private @Nullable NativeArray values;

    public Buffer(Arena arena) {
        this.arena = arena;
    }

    public boolean single() {
        return arena.single();
    }

    /** Returns room for so many values. What it held before is lost. */
    public NativeArray array(long length) {
        if (values == null || values.rows() < length) {
            values = arena.unfilled(length, 1);
        }
        return values;
    }

    /** Does the same in a shape. */
    public Block block(int rows, int columns) {
        return array((long) rows * columns).packed(0, rows, columns);
    }

    public Block copyOf(Matrix matrix) {
        Block block = block(matrix.rows(), matrix.columns());
        block.write(matrix.data(), 0);
        return block;
    }
}
