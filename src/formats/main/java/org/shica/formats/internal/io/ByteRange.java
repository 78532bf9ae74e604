package org.shica.formats.internal.io;

import java.io.InputStream;
import java.nio.ByteBuffer;

/** A stretch of another store, such as a member of an archive. */
public record ByteRange(String name, ByteStore whole, long start, long size) implements ByteStore {
    /** Refuses a stretch that the store does not hold. */
    public ByteRange {
        whole.require(start, size);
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

    /** Returns the bytes as a stream, to be read in bulk. */
    public InputStream stream() {
        ByteReader reader = open();
        return new InputStream() {
            private long position;

            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int offset, int most) {
                int length = (int) Math.min(most, size - position);
                reader.read(position, ByteBuffer.wrap(into, offset, length));
                position += length;
                return length == 0 && most > 0 ? -1 : length;
            }

            @Override
            public void close() {
                reader.close();
            }
        };
    }
}
