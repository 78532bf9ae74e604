package org.shica.internal.data;

import java.util.function.Consumer;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.runtime.Buffer;

/** A matrix that is handed out a few columns at a time, in native memory. Threads may ask at once. */
public interface Blocks {
    /**
     * Hands over the columns {@code from} to {@code to} − 1 in order, in blocks that are valid during the call.
     *
     * @param room takes a copy, unless they already lie in its precision
     */
    void forEachBlock(long from, long to, int height, Buffer room, Consumer<Block> action);
}
