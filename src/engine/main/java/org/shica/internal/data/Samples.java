package org.shica.internal.data;

import java.util.Optional;
import java.util.function.Consumer;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Staging;

/** Rows of samples, read in blocks of time. Threads may read at once. */
@FunctionalInterface
public interface Samples extends Blocks {
    /** Copies every row's samples from {@code first} on: row r, sample first + t goes to r × stride + t. */
    void read(long first, int count, double[] into, int stride);

    /** Copies blocks that stay in cache, and are yet long enough for BLAS. */
    @Override
    default void forEachBlock(long from, long to, int height, Buffer room, Consumer<Block> action) {
        int widest = Math.max(512, Math.min(1 << 13, (1 << 15) / height));
        long blocks = (to - from + widest - 1) / widest;
        int width = (int) ((to - from + blocks - 1) / blocks);
        // An odd number of cache lines between rows keeps them in different cache sets.
        Block copy = room.block(height, (width + 7) / 8 * 8 | 8);
        try (Staging staging = Staging.of((long) height * copy.columns())) {
            for (long first = from; first < to; first += width) {
                int count = (int) Math.min(width, to - first);
                read(first, count, staging.values(), copy.columns());
                copy.write(staging.values(), 0);
                action.accept(copy.columns(0, count));
            }
        }
    }

    /** Returns these samples as the kernels' tiles in native memory, if that is how they are kept. */
    default Optional<NativeTiles> tiles() {
        return Optional.empty();
    }

    /** Returns the tile on the heap that starts with these samples, if that is how they are kept. */
    default Optional<Tile> tileAt(long first, int count) {
        return Optional.empty();
    }

    /** Returns rows on the heap. */
    static Samples of(Matrix rows) {
        return (first, count, into, stride) -> {
            for (int r = 0; r < rows.rows(); r++) {
                System.arraycopy(rows.data(), r * rows.columns() + (int) first, into, r * stride, count);
            }
        };
    }
}
