package org.shica.formats.internal.io;

import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Bytes on the heap, in pages, so that there may be more than 2 GB. One thread fills it; then any may read. */
public final class MemoryBytes implements ByteStore {
    /** Below half of the collector's smallest region, above which an array would take whole regions. */
    private static final int PAGE = (1 << 18) - 64;

    /** Without reuse, the garbage of views loaded one after another would grow the process to its heap limit. */
    private static final Queue<SoftReference<byte[]>> SPARE_PAGES = new ConcurrentLinkedQueue<>();

    private final String name;
    private final List<byte[]> pages = new ArrayList<>();
    private long size;

    /** Creates an empty store, which grows as it is written. */
    public MemoryBytes(String name) {
        this.name = name;
    }

    /** Adds what remains of {@code bytes} at the end. */
    public void append(ByteBuffer bytes) {
        write(size, bytes);
    }

    /** Stores what remains of {@code bytes}. Bytes that were never written are undefined. */
    public void write(long position, ByteBuffer bytes) {
        size = Math.max(size, position + bytes.remaining());
        while (bytes.hasRemaining()) {
            int start = (int) (position % PAGE);
            int length = Math.min(bytes.remaining(), PAGE - start);
            bytes.get(page((int) (position / PAGE), start + length), start, length);
            position += length;
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public ByteReader open() {
        return this::copy;
    }

    @Override
    public boolean resident() {
        return true;
    }

    /** Opens the store for the last time: closing the reader frees the memory. */
    public ByteReader openOnce() {
        return new ByteReader() {
            @Override
            public void read(long position, ByteBuffer into) {
                copy(position, into);
            }

            @Override
            public synchronized void close() {
                pages.stream()
                        .filter(page -> page.length == PAGE)
                        .forEach(page -> SPARE_PAGES.add(new SoftReference<>(page)));
                pages.clear();
            }
        };
    }

    private void copy(long position, ByteBuffer into) {
        require(position, into.remaining());
        while (into.hasRemaining()) {
            int start = (int) (position % PAGE);
            int length = Math.min(into.remaining(), PAGE - start);
            into.put(pages.get((int) (position / PAGE)), start, length);
            position += length;
        }
    }

    /** The first page grows gradually, since a study may be thousands of small files. */
    private byte[] page(int index, int needed) {
        try {
            while (pages.size() <= index) {
                Limits.requireHeap(name, size);
                pages.add(pages.isEmpty() ? new byte[0] : fullPage());
            }
            byte[] page = pages.get(index);
            if (page.length < needed) {
                page = Arrays.copyOf(page, Math.min(PAGE, 2 * needed));
                pages.set(index, page);
            }
            return page;
        } catch (OutOfMemoryError e) {
            pages.clear();
            throw Limits.outOfHeap(name, size);
        }
    }

    private static byte[] fullPage() {
        for (SoftReference<byte[]> spare = SPARE_PAGES.poll(); spare != null; spare = SPARE_PAGES.poll()) {
            byte[] page = spare.get();
            if (page != null) {
                return page;
            }
        }
        return new byte[PAGE];
    }
}
