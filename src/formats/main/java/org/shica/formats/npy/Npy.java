package org.shica.formats.npy;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.numpy.NpzWriter;
import org.shica.formats.internal.numpy.NumpyFile;

/** Whole arrays in npy files. Any real type, byte order and axis order is read; little-endian doubles are written. */
public final class Npy {
    private Npy() {}

    /** Reads an array that fits in memory. */
    public static NpyArray read(Path file) {
        return NpyArray.read(NumpyFile.array(file));
    }

    /** Creates or replaces a file with a matrix, whose rows have one length. */
    public static void write(Path file, double[][] matrix) {
        write(file, NpyArray.of(matrix));
    }

    /** Creates or replaces a file. */
    public static void write(Path file, NpyArray array) {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            NpzWriter.writeNpy(out, NpyArray.lengths(array.shape()), array.values());
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }
}
