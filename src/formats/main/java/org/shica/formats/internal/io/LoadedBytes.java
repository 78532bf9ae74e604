package org.shica.formats.internal.io;

import java.util.function.Supplier;

/** Bytes that a library has to decode all at once. They are in memory only while a reader is open. */
public record LoadedBytes(String name, long size, Supplier<MemoryBytes> loader) implements ByteStore {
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
