package org.shica.formats.internal.io;

import java.nio.ByteBuffer;

/** A stretch of another store, such as a member of an archive. */
public record ByteRange(String name, ByteStore whole, long start, long size) implements ByteStore {
    /** Refuses a stretch that the store does not hold. */
    public ByteRange {
        whole.require(start, size);
    }

    @Override
    public boolean resident() {
        return whole.resident();
    }

    @Override
    public ByteReader open() {
        ByteReader reader = whole.open();
        return new ByteReader() {
            @Override
            public void read(long position, ByteBuffer into) {
                require(position, into.remaining());
                reader.read(start + position, into);
            }

            @Override
            public void close() {
                reader.close();
            }
        };
    }
}
