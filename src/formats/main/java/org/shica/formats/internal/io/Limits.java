package org.shica.formats.internal.io;

import java.util.Locale;
import org.shica.InvalidInputException;
import org.shica.ResourceException;

/** Refuses sizes before anything is allocated for them. */
public final class Limits {
    /** The most channels or voxels in a file; a 0.5 mm whole-head grid has 58 million. */
    public static final int CHANNELS = 100_000_000;

    /** The most arrays or views in a file. */
    public static final int ARRAYS = 100_000;

    /** The most bytes of a header, or of a side file that is read whole. */
    public static final int HEADER_BYTES = 64 << 20;

    /** The longest Java array. */
    public static final int ARRAY_LENGTH = Integer.MAX_VALUE - 8;

    /** Deflate cannot expand its input more than this. */
    public static final int INFLATION = 1032;

    private static final double USABLE_HEAP = 0.8;

    private Limits() {}

    /** Multiplies counts from a header, which may be negative or absurd. */
    public static long product(Object file, long... counts) {
        long product = 1;
        for (long count : counts) {
            if (count < 0 || Math.multiplyHigh(product, count) != 0 || (product * count) >>> 60 != 0) {
                throw Failures.damaged(file, "its header gives an impossible size");
            }
            product *= count;
        }
        return product;
    }

    /** Returns {@code count}, which must not be above {@code most}. */
    public static int atMost(Object file, long count, int most, String what) {
        if (count < 0) {
            throw Failures.damaged(file, "its header gives " + count + " " + what);
        } else if (count > most) {
            throw new InvalidInputException(file + " has " + count + " " + what + ", and the limit is " + most
                    + ". Check that the file is whole and laid out as you expect, or split it.");
        }
        return (int) count;
    }

    /** Refuses data that the Java heap cannot hold. */
    public static void requireHeap(Object file, long bytes) {
        if (bytes > USABLE_HEAP * Runtime.getRuntime().maxMemory()) {
            throw outOfHeap(file, bytes);
        }
    }

    /** Returns the error for data that do not fit on the Java heap. */
    public static ResourceException outOfHeap(Object file, long bytes) {
        return new ResourceException(
                file + " needs at least " + size(bytes) + " of memory to be read, and the Java heap of "
                        + size(Runtime.getRuntime().maxMemory()) + " has no room for that. Save it uncompressed"
                        + " (npy, nii, fif), which is read in blocks, or raise the heap with -Xmx.",
                null);
    }

    /** Words a number of bytes. */
    public static String size(long bytes) {
        return bytes < 1e9
                ? String.format(Locale.ROOT, "%.1f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%.1f GB", bytes / 1e9);
    }
}
