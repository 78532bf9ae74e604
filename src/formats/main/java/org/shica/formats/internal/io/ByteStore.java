package org.shica.formats.internal.io;

/** Bytes that can be opened for reading any number of times. A store holds no open file. */
public interface ByteStore {
    /** Returns the name that messages use. */
    String name();

    /** Returns the number of bytes or, for a compressed stream of unknown length, the most that it could hold. */
    long size();

    /** Starts reading. */
    ByteReader open();

    /** Returns the bytes that an open reader holds. */
    default long bytesWhileOpen() {
        return 0;
    }

    /** Returns whether reading is as cheap as a memory copy. */
    default boolean resident() {
        return false;
    }

    /** Refuses a header that places data beyond the end. */
    default void require(long position, long length) {
        if (position < 0 || length < 0) {
            throw Failures.damaged(name(), "its header gives an impossible position");
        } else if (length > size() - position) {
            throw Failures.truncated(
                    name(), "its header describes " + length + " bytes from byte " + position + ", more than it holds");
        }
    }
}
