package org.shica.formats.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Reads bytes by position. */
public interface ByteReader extends AutoCloseable {
    /** Fills what remains of {@code into}, or fails with a message that names the file. */
    void read(long position, ByteBuffer into);

    /** Returns a few bytes in a new buffer. The caller has checked {@code length}. */
    default ByteBuffer read(long position, int length, ByteOrder order) {
        return ByteBuffer.wrap(bytes(position, length)).order(order);
    }

    /** Returns a few bytes in a new array. */
    default byte[] bytes(long position, int length) {
        byte[] bytes = new byte[length];
        read(position, ByteBuffer.wrap(bytes));
        return bytes;
    }

    /** Returns a few bytes as text, one character each. */
    default String text(long position, int length) {
        return new String(bytes(position, length), StandardCharsets.ISO_8859_1);
    }

    @Override
    default void close() {}
}
