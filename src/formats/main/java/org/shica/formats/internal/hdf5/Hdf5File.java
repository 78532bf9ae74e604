package org.shica.formats.internal.hdf5;

import io.jhdf.Constants;
import io.jhdf.HdfFile;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.LoadedBytes;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.StoredArray;

/** Finds the datasets of an HDF5 file. Contiguous ones are read in place, and chunked ones are loaded when opened. */
public final class Hdf5File {
    private final HdfFile file;
    private final Path path;
    private final Predicate<String> wanted;
    private final ReadWarnings remarks;
    private final List<StoredArray> arrays = new ArrayList<>();
    private final List<String> unsupported = new ArrayList<>();
    private final Set<Long> visited = new HashSet<>();

    private Hdf5File(HdfFile file, Predicate<String> wanted, ReadWarnings remarks) {
        this.file = file;
        this.path = file.getFileAsPath();
        this.wanted = wanted;
        this.remarks = remarks;
    }

    /** Returns the numeric datasets, named by their paths, and remarks on the wanted ones. Links are not followed. */
    public static List<StoredArray> arrays(Path path, Predicate<String> wanted, ReadWarnings remarks) {
        return inspect(path, file -> {
            Hdf5File found = new Hdf5File(file, wanted, remarks);
            found.visit("", file.getAddress());
            if (!found.unsupported.isEmpty()) {
                String cause = "the dataset " + Failures.list(found.unsupported) + " is virtual or kept in other files,"
                        + " which shica does not support. Copy its values into an ordinary dataset.";
                if (found.arrays.stream().map(StoredArray::name).noneMatch(wanted)) {
                    throw new InvalidInputException(path + ": " + cause);
                }
                remarks.warn(path, cause + " It was left out.");
            }
            return ChannelScales.applied(path, found.arrays, wanted, remarks);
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
    public static Optional<StoredArray> array(HdfFile file, long address) {
        return new Hdf5File(file, name -> false, new ReadWarnings())
                .array("", new Hdf5Object(file.getHdfBackingStorage(), address), address);
    }

    private void visit(String name, long address) {
        try {
            Hdf5Object object = new Hdf5Object(file.getHdfBackingStorage(), address);
            array(name, object, address).ifPresent(arrays::add);
            Limits.atMost(path, arrays.size(), Limits.ARRAYS, "or more datasets");
            if (visited.add(address)) {
                Map<String, Long> members = object.members();
                Limits.atMost(path, members.size(), Limits.ARRAYS, "members in one group");
                members.forEach((member, at) -> visit(name.isEmpty() ? member : name + "/" + member, at));
            }
        } catch (HdfException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            if (!(cause instanceof UnsupportedHdfException)
                    || !String.valueOf(cause.getMessage()).matches(".*(Virtual|External).*")) {
                throw e;
            } else if (wanted.test(name)) {
                unsupported.add(name);
            }
        }
    }

    private Optional<StoredArray> array(String name, Hdf5Object dataset, long address) {
        DataType stored = dataset.message(DataTypeMessage.class)
                .map(DataTypeMessage::getDataType)
                .orElse(null);
        DataSpace space = dataset.message(DataSpaceMessage.class)
                .map(DataSpaceMessage::getDataSpace)
                .orElse(null);
        NumberType type = stored == null ? null : type(stored).orElse(null);
        if (stored == null || type == null || space == null || space.getTotalLength() == 0) {
            return Optional.empty();
        }
        long[] shape = space.getDimensionsAsLong();
        boolean remark = space.getTotalLength() > 1 && wanted.test(name);
        DataLayoutMessage layout = dataset.message(DataLayoutMessage.class).orElseThrow();
        ByteOrder order = ((OrderedDataType) stored).getByteOrder();
        ByteBuffer fill = dataset.message(FillValueMessage.class)
                .filter(FillValueMessage::isFillValueDefined)
                .map(FillValueMessage::getFillValue)
                .filter(value -> value.limit() == type.width())
                .orElse(ByteBuffer.allocate(type.width()))
                .order(order);
        // HDF5's default fill value is 0, which is a value too.
        DoubleStream fills = DoubleStream.of(type.value(fill, 0)).filter(value -> value != 0);
        ByteStore store;
        long start = 0;
        if (layout instanceof ContiguousDataLayoutMessage contiguous) {
            if (contiguous.getAddress() == Constants.UNDEFINED_ADDRESS) {
                return Optional.empty();
            }
            store = new FileBytes(path);
            start = file.getUserBlockSize() + contiguous.getAddress();
        } else if (layout instanceof CompactDataLayoutMessage compact) {
            MemoryBytes memory = new MemoryBytes(path.toString());
            memory.append(compact.getDataBuffer());
            store = memory;
        } else {
            double written = new ChunkedData(path, dataset, space, type.width()).written();
            if (written == 0) {
                return Optional.empty();
            }
            ByteBuffer unwritten = remark ? noValue(type, order) : fill;
            if (written < 1) {
                fills = DoubleStream.concat(fills, DoubleStream.of(type.value(unwritten, 0)));
            }
            store = new LoadedBytes(
                    path.toString(),
                    Limits.product(path, Limits.product(path, shape), type.width()),
                    () -> inspect(
                            path,
                            again -> new ChunkedData(
                                            path,
                                            new Hdf5Object(again.getHdfBackingStorage(), address),
                                            space,
                                            type.width())
                                    .load(unwritten)));
        }
        Numbers numbers = new Numbers(store, type, order);
        Calibration calibration = remark ? calibration(name, dataset.attributes(), type, fills) : Calibration.NONE;
        return Optional.of(new StoredArray(name, numbers, start, shape, false, calibration));
    }

    /** Returns NaN or, since integers have none, the end of their range, at which a value would be clipped anyway. */
    private static ByteBuffer noValue(NumberType type, ByteOrder order) {
        byte[] bytes = new byte[type.width()];
        if (type.label().startsWith("int")) {
            bytes[order == ByteOrder.BIG_ENDIAN ? 0 : bytes.length - 1] = Byte.MIN_VALUE;
        } else {
            Arrays.fill(bytes, (byte) -1);
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    /**
     * NWB has a conversion and an offset. netCDF's conventions have a scale_factor and an add_offset, and give fill values
     * as they are stored.
     */
    private Calibration calibration(
            String name, Map<String, AttributeMessage> attributes, NumberType type, DoubleStream ownFills) {
        List<String> keys = attributes.containsKey("conversion")
                ? List.of("conversion", "offset")
                : List.of("scale_factor", "add_offset");
        double[] terms = {1, 0};
        DoubleStream.Builder fills = DoubleStream.builder();
        ownFills.forEach(fills);
        attributes.forEach((key, attribute) -> {
            boolean isFill = key.matches("_FillValue|missing_value");
            if (!isFill && !keys.contains(key)) {
                return;
            }
            double[] values = numbers(attribute);
            if (isFill && values.length > 0) {
                // Writers often give the attribute more digits than the dataset has.
                Arrays.stream(values).forEach(value -> fills.add(type == NumberType.FLOAT32 ? (float) value : value));
            } else if (values.length == 1 && Double.isFinite(values[0])) {
                terms[keys.indexOf(key)] = values[0];
                remarks.note(path, "applied the attribute " + key + " of " + name + ".");
            } else if (values.length != 1 || !Double.isNaN(values[0])) {
                remarks.warn(path, "ignored the attribute " + key + " of " + name + ", and read the values as stored.");
            }
        });
        return new Calibration(
                new double[] {terms[0]},
                new double[] {terms[1]},
                fills.build().distinct().toArray());
    }

    private static double[] numbers(AttributeMessage attribute) {
        return type(attribute.getDataType())
                .map(type -> IntStream.range(0, (int) attribute.getDataSpace().getTotalLength())
                        .mapToDouble(k -> type.value(
                                attribute
                                        .getDataBuffer()
                                        .order(((OrderedDataType) attribute.getDataType()).getByteOrder()),
                                k * type.width()))
                        .toArray())
                .orElse(new double[0]);
    }

    private static Optional<NumberType> type(DataType type) {
        // Two bytes with a wider exponent are bfloat16.
        String label = type instanceof FixedPoint integer && integer.getBitOffset() == 0
                ? (integer.isSigned() ? "int" : "uint")
                : type instanceof FloatingPoint real && real.getMantissaSize() >= 10 ? "float" : "";
        return Arrays.stream(NumberType.values())
                .filter(known -> known != NumberType.INT24 && known.label().equals(label + 8 * type.getSize()))
                .findFirst();
    }
}
