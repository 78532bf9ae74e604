package org.shica.formats.internal.matlab;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.LoadedBytes;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.StoredArray;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** Reads MAT versions 5 to 7, which can only be decoded a whole variable at a time. */
final class Mat5Reader implements BufferAllocator {
    private static final int BLOCK = 8192;
    private static final int TAG = 8;

    private final Path path;
    private final FileBytes file;

    private Mat5Reader(Path path) {
        this.path = path;
        this.file = new FileBytes(path);
    }

    static Map<String, MatValue> read(Path path, ByteOrder order) {
        Mat5Reader reader = new Mat5Reader(path);
        reader.requireWhole(order);
        return reader.decode(variables -> {
            Map<String, MatValue> values = new LinkedHashMap<>();
            variables.forEach((name, variable) -> values.put(name, reader.convertVariable(name, variable)));
            return values;
        });
    }

    /** Follows the variables' lengths, since the library passes over a variable whose length is impossible. */
    private void requireWhole(ByteOrder order) {
        try (ByteReader reader = file.open()) {
            for (long at = MatFile.HEADER, count = 1; at + TAG <= file.size(); count++) {
                int length = reader.read(at, TAG, order).getInt(Integer.BYTES);
                file.require(at + TAG, length);
                Limits.atMost(path, count, Limits.ARRAYS, "or more variables");
                at += TAG + (long) length;
            }
        }
    }

    private <T> T decode(Function<Map<String, Array>, T> work) {
        file.open().close();
        try (Source source = Sources.wrapInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
            Map<String, Array> variables = new LinkedHashMap<>();
            new SkippingSparse(source, this)
                    .disableSubsystemProcessing()
                    .readMat()
                    .getEntries()
                    .forEach(entry -> variables.put(entry.getName(), entry.getValue()));
            return work.apply(variables);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            // The library allocates and recurses as far as a damaged header tells it to.
            throw Failures.unparsable(path, "a MAT file", e);
        }
    }

    /** A variable's only large matrix is dropped and decoded again when opened, so that subjects take turns in memory. */
    private MatValue convertVariable(String name, Array variable) {
        List<Matrix> large = largeMatrices(variable);
        return convert(
                variable,
                matrix -> large.size() == 1 && large.contains(matrix)
                        ? new LoadedBytes(
                                file.name(),
                                bytes(matrix),
                                () -> decode(again -> copy(largeMatrices(again.getOrDefault(name, Mat5.EMPTY_MATRIX))
                                        .get(0))))
                        : copy(matrix));
    }

    private List<Matrix> largeMatrices(Array variable) {
        List<Matrix> large = new ArrayList<>();
        convert(variable, matrix -> {
            if (bytes(matrix) > LoadedBytes.SMALL) {
                large.add(matrix);
            }
            return new LoadedBytes(file.name(), bytes(matrix), () -> copy(matrix));
        });
        return large;
    }

    private MatValue convert(Array array, Function<Matrix, ByteStore> stores) {
        if (array instanceof Matrix matrix
                && !(array instanceof Sparse)
                && !matrix.isComplex()
                && array.getNumElements() > 0) {
            long[] shape = Arrays.stream(array.getDimensions()).asLongStream().toArray();
            Numbers numbers = new Numbers(stores.apply(matrix), type(matrix), LITTLE_ENDIAN);
            return new MatValue.Numeric(new StoredArray("", numbers, 0, shape, true));
        } else if (array instanceof Char text && text.getNumRows() == 1) {
            return new MatValue.Text(text.getRow(0));
        } else if (array instanceof Char text && text.getNumDimensions() == 2 && text.getNumElements() > 0) {
            return new MatValue.Cells(IntStream.range(0, text.getNumRows())
                    .<MatValue>mapToObj(row -> new MatValue.Text(text.getRow(row)))
                    .toList());
        } else if (array instanceof Cell cell) {
            Limits.atMost(path, cell.getNumElements(), Limits.ARRAYS, "arrays in one cell array");
            return new MatValue.Cells(IntStream.range(0, cell.getNumElements())
                    .mapToObj(i -> convert(cell.<Array>get(i), stores))
                    .toList());
        } else if (array instanceof Struct struct && !struct.getFieldNames().isEmpty()) {
            List<Map<String, MatValue>> elements = new ArrayList<>();
            while (elements.size() < struct.getNumElements()) {
                Map<String, MatValue> fields = new LinkedHashMap<>();
                struct.getFieldNames()
                        .forEach(field ->
                                fields.put(field, convert(struct.<Array>get(field, elements.size()), stores)));
                elements.add(fields);
            }
            return new MatValue.Structs(elements);
        }
        return new MatValue.Other();
    }

    private MemoryBytes copy(Matrix matrix) {
        NumberType type = type(matrix);
        MemoryBytes memory = new MemoryBytes(file.name());
        int count = matrix.getNumElements();
        ByteBuffer block =
                ByteBuffer.allocate(Math.min(count, BLOCK) * type.width()).order(LITTLE_ENDIAN);
        for (int i = 0; i < count; i++) {
            switch (type) {
                case FLOAT32 -> block.putFloat(matrix.getFloat(i));
                case INT32 -> block.putInt(matrix.getInt(i));
                case UINT64 -> block.putLong(matrix.getLong(i));
                default -> block.putDouble(matrix.getDouble(i));
            }
            if (!block.hasRemaining() || i == count - 1) {
                memory.append(block.flip());
                block.clear();
            }
        }
        return memory;
    }

    private long bytes(Matrix matrix) {
        return (long) matrix.getNumElements() * type(matrix).width();
    }

    private static NumberType type(Matrix matrix) {
        return switch (matrix.getType()) {
            case Single -> NumberType.FLOAT32;
            case Int8, UInt8, Int16, UInt16, Int32 -> NumberType.INT32;
            case UInt64 -> NumberType.UINT64;
            default -> NumberType.FLOAT64;
        };
    }

    @Override
    public ByteBuffer allocate(int bytes) {
        if (bytes < 0 || bytes > file.size() * Limits.INFLATION) {
            throw Failures.damaged(path, "an array claims more bytes than the file can hold");
        }
        Limits.requireHeap(path, 2L * bytes);
        return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {}

    /** The library refuses MATLAB's sparse arrays if they have spare room, or logical values tagged as doubles. */
    private static final class SkippingSparse extends us.hebi.matlab.mat.format.Mat5Reader {
        private static final Pattern SPARSE_FAULT =
                Pattern.compile("Expected nzMax|Found invalid number of bytes for tag 'Double'");
        private long arrayEnd;

        SkippingSparse(Source source, BufferAllocator allocator) {
            super(source);
            bufferAllocator = allocator;
            filter = header -> header.getType() != MatlabType.Sparse;
        }

        @Override
        protected SkippingSparse createChildReader(Source inflated) {
            return new SkippingSparse(inflated, bufferAllocator);
        }

        @Override
        protected Mat5Tag readTagWithExpectedType(Mat5Type type) throws IOException {
            Mat5Tag tag = super.readTagWithExpectedType(type);
            arrayEnd = type == Mat5Type.Matrix ? source.getPosition() + tag.getNumBytes() : arrayEnd;
            return tag;
        }

        @Override
        protected Array readNestedArray() throws IOException {
            try {
                return super.readNestedArray();
            } catch (IOException | IllegalArgumentException e) {
                if (SPARSE_FAULT.matcher(String.valueOf(e.getMessage())).lookingAt()) {
                    source.skip(arrayEnd - source.getPosition());
                    return Mat5.EMPTY_MATRIX;
                }
                throw e;
            }
        }
    }
}
