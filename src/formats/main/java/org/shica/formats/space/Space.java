package org.shica.formats.space;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Where a view's channels lie, which is what a map needs to be drawn or saved. Do not change the arrays. */
public sealed interface Space extends Serializable {
    /** Returns the number of channels. */
    int count();

    /** Returns a name for each channel, or none. */
    default List<String> names() {
        return List.of();
    }

    /** Returns the voxels that the channels are taken from, if they are taken from a volume. */
    default Optional<Voxels> volume() {
        return Optional.empty();
    }

    /**
     * Returns in words how this space differs from another: in its kind, grid, mask, regions or vertices. Plain
     * channels could lie anywhere, and differ from nothing.
     */
    default Optional<String> difference(Space other) {
        return Differences.between(this, other);
    }

    /**
     * Sensors, regions or any other plain channels.
     *
     * @param names one for each channel, or none
     * @param positions count × 3 (right, front, up; NaN where unknown) in the file's unit of length, or no rows
     */
    record Channels(int count, List<String> names, double[][] positions) implements Space {
        /** Describes channels of which only the number is known. */
        public static Channels unnamed(int count) {
            return new Channels(count, List.of(), new double[0][]);
        }
    }

    /**
     * Voxels of a NIfTI grid.
     *
     * @param shape the grid's three lengths
     * @param affine 4 × 4, from voxel indices to positions
     * @param affineCode NIfTI's code for what the affine leads to: 1 scanner, 2 aligned, 3 Talairach, 4 MNI
     * @param indices each channel's voxel, counted with x fastest
     * @param unitCode NIfTI's code for the affine's unit: 0 unknown, 1 metres, 2 millimetres, 3 micrometres
     */
    record Voxels(int[] shape, double[][] affine, int affineCode, int[] indices, int unitCode) implements Space {
        /** Describes voxels whose affine leads to millimetres. */
        public Voxels(int[] shape, double[][] affine, int affineCode, int[] indices) {
            this(shape, affine, affineCode, indices, 2);
        }

        @Override
        public int count() {
            return indices.length;
        }

        @Override
        public Optional<Voxels> volume() {
            return Optional.of(this);
        }

        /** Returns other voxels of this grid. */
        public Voxels with(int[] otherIndices) {
            return new Voxels(shape, affine, affineCode, otherIndices, unitCode);
        }

        /** Returns whether some of the grid's voxels are left out. */
        public boolean isMasked() {
            return indices.length < (long) shape[0] * shape[1] * shape[2];
        }

        /** Returns whether both have the same shape and, to a thousandth of a millimetre, the same affine. */
        public boolean sameGrid(Voxels other) {
            for (int i = 0; i < 12; i++) {
                if (Math.abs(affine[i / 4][i % 4] - other.affine[i / 4][i % 4]) > (unitCode == 1 ? 1e-6 : 1e-3)) {
                    return false;
                }
            }
            return Arrays.equals(shape, other.shape);
        }
    }

    /**
     * The grayordinates or parcels of a CIFTI file.
     *
     * @param xml the file's {@code MatrixIndicesMap} element that describes them
     */
    record Cifti(int count, String xml) implements Space {}

    /**
     * The vertices of a GIFTI surface.
     *
     * @param structure the anatomical structure, such as "CortexLeft"; empty if unknown
     */
    record Surface(int count, String structure) implements Space {}

    /** The vertices of the left hemisphere, and then those of the right. */
    record Hemispheres(Surface left, Surface right) implements Space {
        @Override
        public int count() {
            return left.count + right.count;
        }
    }

    /**
     * The regions of an atlas, each the mean of its voxels.
     *
     * @param regionOfVoxel for each of the voxels, its region's place among the names
     */
    record Regions(Voxels voxels, int[] regionOfVoxel, List<String> names) implements Space {
        @Override
        public int count() {
            return names.size();
        }

        @Override
        public Optional<Voxels> volume() {
            return Optional.of(voxels);
        }
    }
}
