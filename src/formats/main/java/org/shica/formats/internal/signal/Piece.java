package org.shica.formats.internal.signal;

import org.shica.ViewReader;

/** Channels by samples that can be read in blocks: stored in a file, or worked out from other pieces. */
public interface Piece {
    /** Returns the number of channels. */
    int channels();

    /** Returns the number of samples. */
    long samples();

    /** Returns some of the channels, given in ascending order. */
    Piece select(int[] channels);

    /** Starts reading. */
    ViewReader open();

    /** Returns the bytes that an open reader holds. */
    long bytesWhileOpen();

    /** Returns whether reading is as cheap as a memory copy. */
    default boolean resident() {
        return false;
    }
}
