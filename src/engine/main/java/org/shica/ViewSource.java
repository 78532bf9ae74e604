package org.shica;

/**
 * One view (a subject's recording) that lives outside the engine: in a file, a database or the caller's own memory.
 * The engine reads it in blocks, so it never has to fit in memory.
 */
public interface ViewSource {
    /** Returns the view's shape and description. It must be cheap and never change. */
    ViewInfo info();

    /**
     * Starts reading. The engine opens a view several times and closes each reader. A source that has to hold its data
     * to serve blocks, such as a compressed file, loads them here and frees them when the reader closes.
     */
    ViewReader open();

    /**
     * Returns the bytes that an open reader holds, 0 if it reads from a file or from memory that exists anyway. The
     * engine opens such views one at a time when together they would not fit.
     */
    default long bytesWhileOpen() {
        return 0;
    }

    /** Returns whether reading is as cheap as a memory copy. The engine then keeps no second copy of large data. */
    default boolean resident() {
        return false;
    }
}
