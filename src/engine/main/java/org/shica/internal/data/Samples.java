package org.shica.internal.data;

import java.util.Optional;
import org.shica.internal.arithmetic.kernel.Tile;

/** Rows of samples, read in blocks. Threads may read at once, unless a class says otherwise. */
@FunctionalInterface
public interface Samples {
    /** Copies every row's samples from {@code first} on: row r, sample first + t goes to r × stride + t. */
    void read(long first, int count, double[] into, int stride);

    /** Returns these samples as tiles in native memory, if that is how they are kept. */
    default Optional<NativeTiles> tiles() {
        return Optional.empty();
    }

    /** Returns the tile on the heap that starts with these samples, if that is how they are kept. */
    default Optional<Tile> tileAt(long first, int count) {
        return Optional.empty();
    }
}
