package org.shica.cli.internal.worker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.ByteStore;

/** A file in memory that the caller has filled, read in place. The caller frees it by truncating it. */
final class SharedMemory implements ByteStore {
    /** One mapping holds less than 2 GB. */
    private static final int WINDOW = 1 << 30;

    private final List<ByteBuffer> windows = new ArrayList<>();
    private final long size;

    SharedMemory(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            size = channel.size();
            for (long start = 0; start < size; start += WINDOW) {
                windows.add(channel.map(FileChannel.MapMode.READ_ONLY, start, Math.min(WINDOW, size - start)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String name() {
        return "the shared memory";
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public boolean resident() {
        return true;
    }

    @Override
    public ByteReader open() {
        return this::copy;
    }

    private void copy(long position, ByteBuffer into) {
        require(position, into.remaining());
        for (long at = position; into.hasRemaining(); ) {
            int start = (int) (at % WINDOW);
            int length = Math.min(into.remaining(), WINDOW - start);
            into.put(into.position(), windows.get((int) (at / WINDOW)), start, length);
            into.position(into.position() + length);
            at += length;
        }
    }
}
