package org.shica.formats.internal.mri;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.ViewReader;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.space.Space;

/** Reads NIfTI time series, whose voxels become channels. */
public final class NiftiFile {
    private NiftiFile() {}

    /** An image with a value for each voxel of its grid. */
    public record Volume(Space.Voxels grid, double[] values) {}

    /** Reads the header of a volume series or of a CIFTI file. */
    public static Recording read(Path file) {
        NiftiHeader header = NiftiHeader.read(CompressedBytes.ofFile(file));
        if (header.isCifti()) {
            return CiftiFile.read(header);
        }
        long[] later = Arrays.stream(header.shape(), 3, 7)
                .filter(length -> length != 1)
                .toArray();
        if (later.length != 1) {
            throw new InvalidInputException(file
                    + (later.length == 0
                            ? " has no time axis: it is a single volume. Give a 4-D image or, if this is a mask, give"
                                    + " it with option 'mask'."
                            : " has more than one axis after those of space. Save it as a 4-D image."));
        }
        Signal signal = signal(header, later[0]);
        Space.Voxels voxels = grid(header, signal.channels());
        StoredFormat format = header.version() == NiftiVersion.ONE ? StoredFormat.NIFTI_1 : StoredFormat.NIFTI_2;
        return Recording.of(format, describe(voxels) + " voxels by frames", signal, header.samplingRate())
                .withSpace(voxels);
    }

    /** Reads a single volume, for the option of this name. */
    public static Volume volume(Path file, String option) {
        NiftiHeader header = NiftiHeader.read(CompressedBytes.ofFile(file));
        if (Arrays.stream(header.shape(), 3, 7).anyMatch(length -> length != 1)) {
            throw new InvalidInputException(
                    file + " is not a single volume. Give option '" + option + "' a 3-D NIfTI image.");
        }
        Signal signal = signal(header, 1);
        double[] values = new double[signal.channels()];
        try (ViewReader reader = signal.open()) {
            reader.read(0, values.length, 0, 1, values, 0, 1);
        }
        return new Volume(grid(header, values.length), values);
    }

    private static Signal signal(NiftiHeader header, long frames) {
        long voxels = Limits.product(header.store().name(), Arrays.copyOf(header.shape(), 3));
        return Signal.multiplexed(header.numbers(), header.dataStart(), voxels, frames)
                .calibrated(header.calibration());
    }

    private static Space.Voxels grid(NiftiHeader header, int voxels) {
        int[] indices = IntStream.range(0, voxels).toArray();
        int[] shape =
                Arrays.stream(header.shape(), 0, 3).mapToInt(Math::toIntExact).toArray();
        return new Space.Voxels(shape, header.affine(), header.affineCode(), indices, header.units() & 7);
    }

    private static String describe(Space.Voxels voxels) {
        return voxels.shape()[0] + " x " + voxels.shape()[1] + " x " + voxels.shape()[2];
    }
}
