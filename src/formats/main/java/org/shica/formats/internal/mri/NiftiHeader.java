package org.shica.formats.internal.mri;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;

/** The header of a single-file NIfTI image. Versions 1 and 2 have the same fields, in other places and widths. */
record NiftiHeader(ByteStore store, ByteBuffer bytes, NiftiVersion version) {
    private static final int GLMIN = 144;
    private static final int FIRST_CIFTI_INTENT = 3000;
    private static final int LAST_CIFTI_INTENT = 3099;

    static NiftiHeader read(ByteStore store) {
        try (ByteReader reader = store.open()) {
            int size = reader.read(0, Integer.BYTES, LITTLE_ENDIAN).getInt();
            for (NiftiVersion version : NiftiVersion.values()) {
                if (size == version.size || Integer.reverseBytes(size) == version.size) {
                    ByteBuffer bytes = reader.read(0, version.size, size == version.size ? LITTLE_ENDIAN : BIG_ENDIAN);
                    if (version.magic.startsWith(reader.text(version.magicAt, 3))) {
                        return new NiftiHeader(store, bytes, version);
                    }
                }
            }
        }
        throw new InvalidInputException(store.name()
                + " is not a NIfTI image: it does not start like one. Save it as a single .nii or .nii.gz file.");
    }

    /** Returns the length of all seven axes; those that are not used have length 1. */
    long[] shape() {
        long axes = length(0);
        if (axes < 1 || axes > 7) {
            throw Failures.damaged(store.name(), "its header gives " + axes + " axes");
        }
        long[] shape = new long[7];
        Arrays.setAll(shape, axis -> axis < axes ? length(axis + 1) : 1);
        // FreeSurfer keeps a count of vertices that is too large for its field in glmin.
        if (shape[0] == -1 && version == NiftiVersion.ONE) {
            shape[0] = bytes.getInt(GLMIN);
        }
        Limits.product(store.name(), shape);
        return shape;
    }

    Numbers numbers() {
        int code = bytes.getShort(version.datatype);
        NumberType type = switch (code) {
            case 2 -> NumberType.UINT8;
            case 4 -> NumberType.INT16;
            case 8 -> NumberType.INT32;
            case 16 -> NumberType.FLOAT32;
            case 64 -> NumberType.FLOAT64;
            case 256 -> NumberType.INT8;
            case 512 -> NumberType.UINT16;
            case 768 -> NumberType.UINT32;
            case 1024 -> NumberType.INT64;
            case 1280 -> NumberType.UINT64;
            default ->
                throw new InvalidInputException(store.name() + " has the NIfTI data type " + code
                        + ", which is not a real number. Save it with integers or floats.");
        };
        return new Numbers(store, type, bytes.order());
    }

    /** Some writers leave the offset at 0, which readers take as "straight after the header". */
    long dataStart() {
        long offset = version == NiftiVersion.ONE
                ? (long) bytes.getFloat(version.voxOffset)
                : bytes.getLong(version.voxOffset);
        if (offset != 0 && offset < version.size) {
            throw Failures.damaged(store.name(), "its data start inside its header");
        }
        return offset == 0 ? version.extensions() : offset;
    }

    Calibration calibration() {
        double slope = real(version.slope, 0);
        double intercept = real(version.slope, 1);
        return slope == 0 || !Double.isFinite(slope)
                ? Calibration.NONE
                : Calibration.uniform(slope, Double.isFinite(intercept) ? intercept : 0);
    }

    boolean isCifti() {
        int intent = code(version.intent, 0);
        return version == NiftiVersion.TWO && intent >= FIRST_CIFTI_INTENT && intent <= LAST_CIFTI_INTENT;
    }

    /** Returns the frames per second, or NaN if the header gives no unit of time. */
    double samplingRate() {
        double perSecond = switch (units() & 0x38) {
            case 8 -> 1;
            case 16 -> 1e3;
            case 24 -> 1e6;
            default -> Double.NaN;
        };
        // The shortest decimal turns a float's 0.72000003 back into 0.72.
        return perSecond / Double.parseDouble(Float.toString((float) real(version.pixdim, 4)));
    }

    /** Returns the codes for the unit of length, in the lowest three bits, and of time. */
    int units() {
        return version == NiftiVersion.ONE ? bytes.get(version.units) : bytes.getInt(version.units);
    }

    int affineCode() {
        return code(version.qformCode, 1) > 0 ? code(version.qformCode, 1) : Math.max(0, code(version.qformCode, 0));
    }

    /** Returns the sform if there is one, else the qform, else the voxel sizes. */
    double[][] affine() {
        boolean sform = code(version.qformCode, 1) > 0;
        boolean qform = code(version.qformCode, 0) > 0;
        double[][] rotation = qform ? rotation() : new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        double[][] affine = new double[4][4];
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 4; column++) {
                if (sform) {
                    affine[row][column] = real(version.srow, 4 * row + column);
                } else if (column < 3) {
                    affine[row][column] = rotation[row][column] * real(version.pixdim, column + 1);
                } else if (qform) {
                    affine[row][column] = real(version.quaternion, 3 + row);
                }
            }
        }
        affine[3][3] = 1;
        return affine;
    }

    /** The rotation of the unit quaternion (a, b, c, d), with the third axis mirrored if pixdim[0] is negative. */
    private double[][] rotation() {
        double b = real(version.quaternion, 0);
        double c = real(version.quaternion, 1);
        double d = real(version.quaternion, 2);
        double square = 1 - b * b - c * c - d * d;
        // The root would blow the rounding of a half turn up to 1e-4.
        double a = square < 4e-7 ? 0 : Math.sqrt(square);
        double mirror = real(version.pixdim, 0) < 0 ? -1 : 1;
        return new double[][] {
            {a * a + b * b - c * c - d * d, 2 * (b * c - a * d), mirror * 2 * (b * d + a * c)},
            {2 * (b * c + a * d), a * a + c * c - b * b - d * d, mirror * 2 * (c * d - a * b)},
            {2 * (b * d - a * c), 2 * (c * d + a * b), mirror * (a * a + d * d - b * b - c * c)}
        };
    }

    private long length(int index) {
        return version == NiftiVersion.ONE
                ? bytes.getShort(version.dim + 2 * index)
                : bytes.getLong(version.dim + 8 * index);
    }

    private double real(int field, int index) {
        return version == NiftiVersion.ONE ? bytes.getFloat(field + 4 * index) : bytes.getDouble(field + 8 * index);
    }

    private int code(int field, int index) {
        return version == NiftiVersion.ONE ? bytes.getShort(field + 2 * index) : bytes.getInt(field + 4 * index);
    }
}
