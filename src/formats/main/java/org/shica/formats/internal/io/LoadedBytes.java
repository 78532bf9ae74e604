package org.shica.formats.internal.io;

import java.util.function.Supplier;

/** Bytes that a library has to decode all at once. They are in memory only while a reader is open. */
public record LoadedBytes(String name, long size, Supplier<MemoryBytes> loader) implements ByteStore {
    /** Up to this many bytes are not worth decoding twice. */
    public static final long SMALL = 8 << 20;

    /** Returns a store that loads when it is opened or, if it is small, now. */
    public static ByteStore of(String name, long size, Supplier<MemoryBytes> loader) {
        return size <= SMALL ? loader.get() : new LoadedBytes(name, size, loader);
    }

    @Override
    public ByteReader open() {
        Limits.requireHeap(name, size);
        return loader.get().openOnce();
    }

    @Override
    public long bytesWhileOpen() {
        return size;
    }
}
