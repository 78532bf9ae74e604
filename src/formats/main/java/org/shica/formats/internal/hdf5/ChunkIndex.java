package org.shica.formats.internal.hdf5;

import static io.jhdf.Constants.UNDEFINED_ADDRESS;

import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.dataset.chunked.indexing.ImplicitChunkIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Lists the chunks that a dataset has written. Fixed and extensible arrays (appendix C of the HDF5 format) are read
 * here, since jHDF misplaces their chunks if one is unwritten, or an axis but the first has room to grow.
 */
final class ChunkIndex {
    private final Hdf5Object dataset;
    private final long[] maxShape;
    private final int[] chunk;
    private final int chunkBytes;
    private final int addressBytes;
    private final List<Chunk> chunks = new ArrayList<>();
    private int entryBytes;
    private int pageEntries;

    /** {@code maxShape} is negative for an unlimited axis. */
    ChunkIndex(Hdf5Object dataset, long[] maxShape, int[] chunk, int chunkBytes) {
        this.dataset = dataset;
        this.maxShape = maxShape;
        this.chunk = chunk;
        this.chunkBytes = chunkBytes;
        this.addressBytes = dataset.storage.getSizeOfOffsets();
    }

    Collection<Chunk> read(DataLayoutMessage message) {
        if (message instanceof ChunkedDataLayoutMessage old && old.getBTreeAddress() != UNDEFINED_ADDRESS) {
            return BTreeV1.createDataBTree(dataset.storage, old.getBTreeAddress(), chunk.length)
                    .getChunks();
        } else if (message instanceof ChunkedDataLayoutMessageV4 layout && layout.getAddress() != UNDEFINED_ADDRESS) {
            DatasetInfo info = new DatasetInfo(chunkBytes, maxShape, chunk);
            switch (layout.getIndexingType()) {
                case 1 -> chunks.addAll(new SingleChunkIndex(layout, info).getAllChunks());
                case 2 -> chunks.addAll(new ImplicitChunkIndex(layout.getAddress(), info).getAllChunks());
                case 3 -> readFixedArray(layout.getAddress());
                case 4 -> readExtensibleArray(layout.getAddress());
                default -> chunks.addAll(new BTreeIndex(dataset.storage, layout.getAddress(), info).getAllChunks());
            }
        }
        return chunks;
    }

    private void readFixedArray(long address) {
        int lengthBytes = dataset.storage.getSizeOfLengths();
        ByteBuffer header = dataset.checked(address, 8 + lengthBytes + addressBytes);
        entryBytes = header.get(6);
        pageEntries = 1 << header.get(7);
        int count = Utils.readBytesAsUnsignedInt(header.position(8), lengthBytes);
        long block = address(header);
        int prefix = 6 + addressBytes;
        int bitmapBytes = bitmapBytes(count);
        ByteBuffer bitmap = dataset.storage.readBufferFromAddress(block + prefix, bitmapBytes);
        readDataBlock(block, prefix + bitmapBytes, 0, count, page -> isSet(bitmap, page));
    }

    /** The index block holds a few entries. Data blocks hold the rest, and come in groups that double in size. */
    private void readExtensibleArray(long address) {
        int size = 12 + 6 * dataset.storage.getSizeOfLengths() + addressBytes;
        ByteBuffer header = dataset.checked(address, size);
        entryBytes = header.get(6);
        pageEntries = 1 << header.get(11);
        int inline = header.get(8);
        int leastEntries = header.get(9);
        int groups = 1 + header.get(7) - Integer.numberOfTrailingZeros(leastEntries);
        int directGroups = 2 * Integer.numberOfTrailingZeros(header.get(10));
        int pointers = 2 * (header.get(10) - 1) + groups - directGroups;
        int prefix = 6 + addressBytes + (header.get(7) + 7) / 8;
        long indexAddress = address(header.position(size - addressBytes));
        ByteBuffer index = dataset.checked(indexAddress, 6 + inline * entryBytes + (1 + pointers) * addressBytes);
        readEntries(index.position(6 + addressBytes), 0, inline);
        long first = inline;
        for (int group = 0; group < groups; group++) {
            int blocks = 1 << (group / 2);
            int count = leastEntries << ((group + 1) / 2);
            long secondary = group < directGroups ? 0 : address(index);
            if (secondary != UNDEFINED_ADDRESS) {
                int bitmap = blocks * bitmapBytes(count);
                ByteBuffer list = group < directGroups
                        ? index
                        : dataset.checked(secondary, prefix + bitmap + blocks * addressBytes)
                                .position(prefix + bitmap);
                for (int b = 0; b < blocks; b++) {
                    int firstBit = 8 * prefix + b * (count / pageEntries);
                    readDataBlock(
                            address(list),
                            prefix,
                            first + (long) b * count,
                            count,
                            page -> isSet(list, firstBit + page));
                }
            }
            first += (long) blocks * count;
        }
    }

    /** A block of more entries than a page holds is followed by pages, each with a checksum of its own. */
    private void readDataBlock(long address, int prefix, long first, int count, IntPredicate written) {
        if (address != UNDEFINED_ADDRESS && count <= pageEntries) {
            readEntries(dataset.checked(address, prefix + count * entryBytes).position(prefix), first, count);
        } else if (address != UNDEFINED_ADDRESS) {
            for (int page = 0, done = 0; done < count; page++, done += pageEntries) {
                int entries = Math.min(pageEntries, count - done);
                long start = address + prefix + (long) done * entryBytes + (page + 1L) * Integer.BYTES;
                if (written.test(page)) {
                    readEntries(dataset.checked(start, entries * entryBytes), first + done, entries);
                }
            }
        }
    }

    private void readEntries(ByteBuffer entries, long first, int count) {
        boolean filtered = entryBytes > addressBytes;
        for (int i = 0; i < count; i++) {
            long address = address(entries);
            long size = filtered ? Utils.readBytesAsUnsignedLong(entries, entryBytes - addressBytes - 4) : chunkBytes;
            BitSet skippedFilters = BitSet.valueOf(new long[] {filtered ? entries.getInt() : 0});
            if (address != UNDEFINED_ADDRESS) {
                chunks.add(new ChunkImpl(address, Math.toIntExact(size), corner(first + i), skippedFilters));
            }
        }
    }

    /** Entries run over the largest shape that the dataset may take, with an unlimited axis slowest. */
    private long[] corner(long entry) {
        long[] corner = new long[chunk.length];
        int slowest = 0;
        for (int axis = chunk.length - 1; axis >= 0; axis--) {
            if (maxShape[axis] < 0) {
                slowest = axis;
            } else {
                long across = (maxShape[axis] + chunk[axis] - 1) / chunk[axis];
                corner[axis] = entry % across * chunk[axis];
                entry /= across;
            }
        }
        corner[slowest] += entry * chunk[slowest];
        return corner;
    }

    private int bitmapBytes(int entries) {
        return entries > pageEntries ? ((entries + pageEntries - 1) / pageEntries + 7) / 8 : 0;
    }

    private static boolean isSet(ByteBuffer bitmap, int bit) {
        return (bitmap.get(bit / 8) & (0x80 >> (bit % 8))) != 0;
    }

    private long address(ByteBuffer bytes) {
        long address = Utils.readBytesAsUnsignedLong(bytes, addressBytes);
        return address == (-1L >>> (Long.SIZE - 8 * addressBytes)) ? UNDEFINED_ADDRESS : address;
    }
}
