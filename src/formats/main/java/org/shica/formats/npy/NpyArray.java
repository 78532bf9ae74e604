package org.shica.formats.npy;

import java.util.Arrays;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.StoredArray;
import org.shica.formats.internal.signal.Values;

/**
 * An array in memory. It shares its Java arrays with the caller.
 *
 * @param shape the length of each axis; none for a scalar
 * @param values with the last index fastest
 */
public record NpyArray(int[] shape, double[] values) {
    /** Refuses a shape that does not fit the values. */
    public NpyArray {
        if (Limits.product("The array", lengths(shape)) != values.length) {
            throw new InvalidInputException(
                    "The shape " + Arrays.toString(shape) + " does not fit " + values.length + " values.");
        }
    }

    /** Returns an array with one axis. */
    public static NpyArray of(double[] vector) {
        return new NpyArray(new int[] {vector.length}, vector);
    }

    /** Returns a copy of a matrix, whose rows have one length. */
    public static NpyArray of(double[][] matrix) {
        return stack(Arrays.stream(matrix).map(NpyArray::of).toArray(NpyArray[]::new), 1);
    }

    /** Returns a copy of matrices of one shape. */
    public static NpyArray of(double[][][] cube) {
        return stack(Arrays.stream(cube).map(NpyArray::of).toArray(NpyArray[]::new), 2);
    }

    static NpyArray read(StoredArray stored) {
        String name = stored.numbers().store().name();
        int[] shape = Arrays.stream(stored.shape())
                .mapToInt(length -> Limits.atMost(name, length, Limits.ARRAY_LENGTH, "values along an axis"))
                .toArray();
        return new NpyArray(shape, Values.of(stored));
    }

    /** Returns the only value. */
    public double scalar() {
        require(values.length == 1, "a single number");
        return values[0];
    }

    /** Returns a copy of an array with two axes, row by row. */
    public double[][] matrix() {
        require(shape.length == 2, "a matrix");
        return rows(0, shape[0], shape[1]);
    }

    /** Returns a copy of an array with three axes. */
    public double[][][] cube() {
        require(shape.length == 3, "an array with three axes");
        double[][][] cube = new double[shape[0]][][];
        Arrays.setAll(cube, i -> rows(i * shape[1], shape[1], shape[2]));
        return cube;
    }

    static long[] lengths(int[] shape) {
        return Arrays.stream(shape).asLongStream().toArray();
    }

    private double[][] rows(int first, int count, int length) {
        double[][] rows = new double[count][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(values, (first + i) * length, (first + i + 1) * length));
        return rows;
    }

    private void require(boolean holds, String expected) {
        if (!holds) {
            throw new InvalidInputException(
                    "Expected " + expected + ", but the shape is " + Arrays.toString(shape) + ".");
        }
    }

    private static NpyArray stack(NpyArray[] parts, int axesOfPart) {
        int[] shape = new int[axesOfPart + 1];
        shape[0] = parts.length;
        int size = parts.length == 0 ? 0 : parts[0].values.length;
        double[] values = new double[Math.multiplyExact(parts.length, size)];
        for (int i = 0; i < parts.length; i++) {
            parts[i].require(Arrays.equals(parts[i].shape, parts[0].shape), "parts of one shape");
            System.arraycopy(parts[i].shape, 0, shape, 1, axesOfPart);
            System.arraycopy(parts[i].values, 0, values, i * size, size);
        }
        return new NpyArray(shape, values);
    }
}
