package org.shica.formats.internal.hdf5;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.MemoryBytes;

/** Puts a dataset together chunk by chunk. jHDF's own routine stops at 2 GB, and applies filters that a chunk skipped. */
final class ChunkedData {
    private static final int FLETCHER = 3;
    private static final int LZF = 32000;
    private static final Map<Integer, String> FILTER_NAMES = Map.of(4, "szip", 5, "nbit", 6, "scaleoffset");

    private final Path path;
    private final Hdf5Object dataset;
    private final long[] shape;
    private final int[] chunk;
    private final int width;
    private final int chunkBytes;
    private final List<Chunk> chunks;
    private final List<FilterInfo> filters;

    ChunkedData(Path path, Hdf5Object dataset, DataSpace space, int width) {
        this.path = path;
        this.dataset = dataset;
        this.width = width;
        DataLayoutMessage layout = dataset.message(DataLayoutMessage.class).orElseThrow();
        shape = space.getDimensionsAsLong();
        chunk = layout instanceof ChunkedDataLayoutMessage old
                ? old.getChunkDimensions()
                : Arrays.copyOf(((ChunkedDataLayoutMessageV4) layout).getChunkDimensions(), shape.length);
        chunkBytes = Arrays.stream(chunk).reduce(width, Math::multiplyExact);
        chunks = new ChunkIndex(dataset, space.getMaxSizes(), chunk, chunkBytes)
                .read(layout).stream()
                        .filter(one ->
                                IntStream.range(0, shape.length).allMatch(a -> one.getChunkOffset()[a] < shape[a]))
                        .toList();
        filters = dataset.message(FilterPipelineMessage.class)
                .map(FilterPipelineMessage::getFilters)
                .orElse(List.of());
    }

    /** Returns the share of the chunks that were written. */
    double written() {
        long[] across = new long[shape.length];
        Arrays.setAll(across, axis -> (shape[axis] + chunk[axis] - 1) / chunk[axis]);
        return (double) chunks.size() / Limits.product(path, across);
    }

    /** Returns the values, with this one in the chunks that were never written. */
    MemoryBytes load(ByteBuffer unwritten) {
        for (FilterInfo filter : filters) {
            try {
                FilterManager.getPipeline(List.of(filter));
            } catch (HdfFilterException e) {
                throw new InvalidInputException(
                        path + " uses the HDF5 filter "
                                + Failures.quote(FILTER_NAMES.getOrDefault(filter.getId(), filter.getName()))
                                + " (number " + filter.getId() + "), which shica does not support. Save it with gzip or"
                                + " lzf, such as by h5repack -f GZIP=4.",
                        e);
            }
        }
        MemoryBytes memory = new MemoryBytes(path.toString());
        if (written() < 1) {
            ByteBuffer fill = unwritten.duplicate();
            for (long left = Limits.product(path, shape); left > 0; left--) {
                memory.append(fill.rewind());
            }
        }
        chunks.forEach(one -> place(decode(one), one.getChunkOffset(), memory));
        return memory;
    }

    private byte[] decode(Chunk one) {
        byte[] bytes = dataset.storage
                .readBufferFromAddress(one.getAddress(), one.getSize())
                .array();
        for (int f = filters.size() - 1; f >= 0; f--) {
            int id = filters.get(f).getId();
            if (!one.getFilterMask().get(f)) {
                // jHDF leaves the checksum on, and takes LZF that saved no byte for plain data.
                int extra = id == FLETCHER ? -Integer.BYTES : id == LZF && bytes.length == chunkBytes ? 1 : 0;
                bytes = FilterManager.getPipeline(filters.subList(f, f + 1))
                        .decode(extra == 0 ? bytes : Arrays.copyOf(bytes, bytes.length + extra));
            }
        }
        if (bytes.length != chunkBytes) {
            throw Failures.damaged(path, "a chunk has " + bytes.length + " bytes, not " + chunkBytes);
        }
        return bytes;
    }

    /** Copies a chunk line by line; one at the edge reaches beyond the dataset. */
    private void place(byte[] bytes, long[] corner, MemoryBytes memory) {
        int last = shape.length - 1;
        int length = (int) Math.min(chunk[last], shape[last] - corner[last]) * width;
        for (int from = 0; from < chunkBytes; from += chunk[last] * width) {
            long to = 0;
            boolean inside = true;
            for (int axis = 0, stride = chunkBytes; axis <= last; axis++) {
                stride /= chunk[axis];
                long index = corner[axis] + from / stride % chunk[axis];
                inside &= index < shape[axis];
                to = to * shape[axis] + index;
            }
            if (inside) {
                memory.write(to * width, ByteBuffer.wrap(bytes, from, length));
            }
        }
    }
}
