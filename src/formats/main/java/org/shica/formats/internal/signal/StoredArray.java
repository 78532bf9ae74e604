package org.shica.formats.internal.signal;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.shica.formats.internal.io.Limits;

/**
 * A dense array in a file, whose axes have no meaning yet.
 *
 * @param name its name within the file; empty if the file holds nothing else
 * @param fortranOrder whether the first index runs fastest
 */
public record StoredArray(
        String name, Numbers numbers, long start, long[] shape, boolean fortranOrder, Calibration calibration) {
    /** Refuses an array that its store cannot hold. */
    public StoredArray {
        String file = numbers.store().name();
        numbers.store().require(start, Limits.product(file, Limits.product(file, shape), numbers.width()));
    }

    /** Describes an array whose numbers stand for themselves. */
    public StoredArray(String name, Numbers numbers, long start, long[] shape, boolean fortranOrder) {
        this(name, numbers, start, shape, fortranOrder, Calibration.NONE);
    }

    /** Returns the number of values. */
    public long size() {
        return Limits.product(name, shape);
    }

    /** Returns the shape as people write it: "3 x 64 x 256". */
    public String describeShape() {
        return shape.length == 0
                ? "scalar"
                : Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" x "));
    }

    /** Returns the length of the first of three axes, or else 1. */
    public long views() {
        return shape.length == 3 ? shape[0] : 1;
    }

    /** Returns the length of the last axis but one; a vector is one row. */
    public long rows() {
        return shape.length < 2 ? 1 : shape[shape.length - 2];
    }

    /** Returns the length of the last axis. */
    public long columns() {
        return shape.length == 0 ? 1 : shape[shape.length - 1];
    }

    /** Returns one matrix of an array with up to three axes; its rows are channels unless {@code samplesFirst}. */
    public Signal signal(int view, boolean samplesFirst) {
        long width = numbers.width();
        long viewStride = fortranOrder ? width : rows() * columns() * width;
        long rowStride = (fortranOrder ? views() : columns()) * width;
        long columnStride = fortranOrder ? views() * rows() * width : width;
        long[] offsets = Signal.evenOffsets(
                numbers.store().name(), samplesFirst ? columns() : rows(), samplesFirst ? columnStride : rowStride);
        StoredBlocks samples = StoredBlocks.one(start + view * viewStride, samplesFirst ? rows() : columns());
        return new Signal(numbers, offsets, samplesFirst ? rowStride : columnStride, samples, calibration);
    }
}
