package org.shica.formats.internal.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.LoadedBytes;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.StoredArray;

/** Finds the datasets of an HDF5 file. Contiguous ones are read in place, and chunked ones are loaded when opened. */
public final class Hdf5File {
    private Hdf5File() {}

    /** Returns the numeric datasets, named by their paths. Links, which may lead to other files, are not followed. */
    public static List<StoredArray> arrays(Path path) {
        return inspect(path, file -> {
            List<StoredArray> arrays = new ArrayList<>();
            Set<Long> visited = new HashSet<>();
            for (Deque<Node> pending = new ArrayDeque<>(List.of(file)); !pending.isEmpty(); ) {
                Node node = pending.remove();
                if (node instanceof Dataset dataset) {
                    array(file, dataset).ifPresent(arrays::add);
                } else if (node instanceof Group group && visited.add(group.getAddress())) {
                    pending.addAll(group.getChildren().values());
                }
                Limits.atMost(path, arrays.size(), Limits.ARRAYS, "or more datasets");
            }
            return arrays;
        });
    }

    /** Opens the file for one piece of work, and words the library's failures. */
    public static <T> T inspect(Path path, Function<HdfFile, T> work) {
        new FileBytes(path).open().close();
        try (HdfFile file = new HdfFile(path)) {
            return work.apply(file);
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            // The library allocates and recurses as far as a damaged header tells it to.
            throw Failures.unparsable(path, "HDF5", e);
        }
    }

    /** Returns a dataset as an array in C order, unless it is empty or not of real numbers. */
    public static Optional<StoredArray> array(HdfFile file, Dataset dataset) {
        Path path = file.getFileAsPath();
        Optional<NumberType> type = type(dataset.getDataType());
        if (type.isEmpty() || dataset.isEmpty()) {
            return Optional.empty();
        }
        long[] shape = Arrays.stream(dataset.getDimensions()).asLongStream().toArray();
        long size = Limits.product(path, Limits.product(path, shape), type.get().width());
        ByteStore store;
        long start = 0;
        if (dataset instanceof ContiguousDataset contiguous) {
            store = new FileBytes(path);
            start = file.getUserBlockSize() + contiguous.getDataAddress();
        } else if (dataset instanceof ChunkedDataset) {
            long address = dataset.getAddress();
            store = new LoadedBytes(
                    path.toString(),
                    size,
                    () -> inspect(path, again -> load(path, (ChunkedDataset) again.getNodeByAddress(address))));
        } else {
            MemoryBytes compact = new MemoryBytes(path.toString());
            compact.append(((DatasetBase) dataset).getDataBuffer().duplicate());
            store = compact;
        }
        Numbers numbers = new Numbers(store, type.get(), ((OrderedDataType) dataset.getDataType()).getByteOrder());
        return Optional.of(new StoredArray(dataset.getPath().replaceFirst("^/", ""), numbers, start, shape, false));
    }

    private static Optional<NumberType> type(DataType type) {
        String kind = type instanceof FixedPoint integer
                ? (integer.isSigned() ? "int" : "uint")
                : type instanceof FloatingPoint ? "float" : "";
        return Arrays.stream(NumberType.values())
                .filter(known -> known != NumberType.INT24 && known.label().equals(kind + 8 * type.getSize()))
                .findFirst();
    }

    /** Chunk by chunk, since the library's own routine stops at 2 GB and would double the memory. */
    private static MemoryBytes load(Path path, ChunkedDataset dataset) {
        MemoryBytes memory = new MemoryBytes(path.toString());
        int[] shape = dataset.getDimensions();
        int[] chunk = dataset.getChunkDimensions();
        if (Arrays.stream(chunk).anyMatch(length -> length < 1)) {
            throw Failures.damaged(path, "a dataset has empty chunks");
        }
        int[] corner = new int[shape.length];
        do {
            place(dataset.getDecompressedChunk(corner.clone()), corner, dataset, memory);
        } while (advance(corner, chunk, shape, shape.length));
        return memory;
    }

    /** Copies a chunk line by line; one at the edge reaches beyond the dataset. */
    private static void place(byte[] bytes, int[] corner, ChunkedDataset dataset, MemoryBytes memory) {
        int[] shape = dataset.getDimensions();
        int[] chunk = dataset.getChunkDimensions();
        int width = dataset.getDataType().getSize();
        int last = shape.length - 1;
        int[] extent = new int[shape.length];
        Arrays.setAll(extent, axis -> Math.min(chunk[axis], shape[axis] - corner[axis]));
        int[] ones = new int[shape.length];
        Arrays.fill(ones, 1);
        int[] index = new int[shape.length];
        do {
            int from = 0;
            long to = 0;
            for (int axis = 0; axis <= last; axis++) {
                from = from * chunk[axis] + index[axis];
                to = to * shape[axis] + corner[axis] + index[axis];
            }
            memory.write(to * width, ByteBuffer.wrap(bytes, from * width, extent[last] * width));
        } while (advance(index, ones, extent, last));
    }

    /** Steps an index over its first {@code axes} axes, the last of them fastest. Returns false at the end. */
    private static boolean advance(int[] index, int[] steps, int[] limits, int axes) {
        for (int axis = axes - 1; axis >= 0; axis--) {
            if (steps[axis] < limits[axis] - index[axis]) {
                index[axis] += steps[axis];
                return true;
            }
            index[axis] = 0;
        }
        return false;
    }
}
