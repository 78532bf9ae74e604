package org.shica.formats.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.shica.CancelledException;

/** The content of a compressed stream. Its readers serve one thread, and are fast only when they move forward. */
public record CompressedBytes(String name, long size, Opener opener) implements ByteStore {
    /** The bytes inflated at a time. */
    public static final int WINDOW = 1 << 16;

    private static final int MAX_TRAILING_WINDOWS = 256;

    /** Starts the stream from its beginning. */
    public interface Opener {
        /** Returns the decompressed bytes. */
        InputStream open() throws IOException;
    }

    /** Returns the content of a file that may or may not be gzipped, whatever its name says. */
    public static ByteStore ofFile(Path path) {
        FileBytes file = new FileBytes(path);
        try (InputStream in = Files.newInputStream(path)) {
            if (in.read() != 0x1f || in.read() != 0x8b) {
                return file;
            }
        } catch (IOException e) {
            throw Failures.reading(path, e);
        }
        return new CompressedBytes(file.name(), file.size() * Limits.INFLATION, () -> {
            file.requireUnchanged();
            InputStream in = Files.newInputStream(path);
            try {
                return new GZIPInputStream(in, WINDOW);
            } catch (IOException e) {
                in.close();
                throw e;
            }
        });
    }

    /** Returns the content of a file that may or may not be gzipped, as a stream. */
    public static InputStream stream(Path path) throws IOException {
        return ofFile(path) instanceof CompressedBytes gzip ? gzip.opener.open() : Files.newInputStream(path);
    }

    @Override
    public Reader open() {
        return new Reader(this);
    }

    /** Returns the whole content in memory. The size must be exact. */
    public MemoryBytes inflate() {
        Limits.requireHeap(name, size);
        MemoryBytes memory = new MemoryBytes(name);
        try (Reader reader = open()) {
            reader.copy(0, size, memory, 0);
            reader.verifyChecksum();
        }
        return memory;
    }

    /** A window that slides over the stream. */
    public static final class Reader implements ByteReader {
        private final CompressedBytes store;
        private final ByteBuffer window = ByteBuffer.allocate(WINDOW);
        private @Nullable InputStream stream;
        private long start;
        private int length;

        private Reader(CompressedBytes store) {
            this.store = store;
        }

        @Override
        public void read(long position, ByteBuffer into) {
            for (long at = position - into.position(); into.hasRemaining(); ) {
                into.put(from(at + into.position(), into.remaining()));
            }
        }

        /** Copies {@code count} bytes to memory. */
        public void copy(long position, long count, MemoryBytes into, long target) {
            for (long done = 0; done < count; ) {
                ByteBuffer piece = from(position + done, count - done);
                int copied = piece.remaining();
                into.write(target + done, piece);
                done += copied;
            }
        }

        /** Returns whether the stream reaches as far as the byte at {@code position}. */
        public boolean holds(long position) {
            if (position < start) {
                close();
            }
            while (position >= start + length) {
                if (!advance()) {
                    return false;
                }
            }
            return position >= 0;
        }

        /** Reads on to the checksum at the end, unless much follows that nobody asked for. */
        public void verifyChecksum() {
            int windows = 0;
            while (windows < MAX_TRAILING_WINDOWS && advance()) {
                windows++;
            }
        }

        private ByteBuffer from(long position, long most) {
            if (!holds(position)) {
                throw Failures.truncated(store.name, "it ends before its data do");
            }
            int offset = (int) (position - start);
            return window.limit((int) Math.min(length, offset + most)).position(offset);
        }

        private boolean advance() {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancelledException();
            }
            try {
                if (stream == null) {
                    stream = store.opener.open();
                }
                start += length;
                length = stream.readNBytes(window.array(), 0, WINDOW);
                return length > 0;
            } catch (IOException e) {
                throw Failures.reading(store.name, e);
            }
        }

        @Override
        public void close() {
            try (InputStream unused = stream) {
                stream = null;
                start = 0;
                length = 0;
            } catch (IOException e) {
                throw Failures.reading(store.name, e);
            }
        }
    }
}
