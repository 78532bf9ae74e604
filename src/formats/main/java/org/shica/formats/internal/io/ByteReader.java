package org.shica.formats.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads bytes by position. */
public interface ByteReader extends AutoCloseable {
    /** Fills what remains of {@code into}, or fails with a message that names the file. */
    void read(long position, ByteBuffer into);

    /** Returns a few bytes in a new buffer. The caller has checked {@code length}. */
    default ByteBuffer read(long position, int length, ByteOrder order) {
        ByteBuffer bytes = ByteBuffer.allocate(length).order(order);
        read(position, bytes);
        return bytes.flip();
    }

    @Override
    default void close() {}
}
