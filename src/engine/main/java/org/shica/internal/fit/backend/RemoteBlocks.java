package org.shica.internal.fit.backend;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.BinaryOperator;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.runtime.Workers;

/** Stacked rows that a back end keeps in blocks of time. Threads may use them at once. */
public interface RemoteBlocks extends AutoCloseable {
    /** What the engine does with one block, on the machine that has it. */
    interface Work<T> extends Serializable {
        /** Takes the block's first sample, and its tiles in order. */
        T apply(long first, Iterator<Tile> tiles, Workers workers);
    }

    /** Adds a later result to an earlier one, which it may change. */
    interface Merge<T> extends BinaryOperator<T>, Serializable {}

    /**
     * Works on the blocks that hold the samples {@code from} to {@code to} − 1, and merges the results in order.
     *
     * @param size about how many values a result holds
     */
    <T> T reduce(long from, long to, long size, Work<T> work, Merge<T> merge);

    @Override
    void close();
}
