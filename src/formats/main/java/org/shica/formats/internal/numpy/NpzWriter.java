package org.shica.formats.internal.numpy;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.shica.formats.internal.signal.Values;

/** Writes an uncompressed npz file. The same content always gives the same bytes. */
public final class NpzWriter implements AutoCloseable {
    /** Not the first instant that zip allows, for which the JDK adds a field that depends on the time zone. */
    private static final LocalDateTime FIXED_TIME = LocalDateTime.of(1980, 2, 1, 0, 0);

    private static final int BLOCK = 8192;

    private final ZipOutputStream zip;

    /** Creates or replaces the file. */
    public NpzWriter(Path file) throws IOException {
        zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
    }

    /** Writes the npy form of an array whose values, last index fastest, are the rows one after another. */
    public static void writeNpy(OutputStream out, long[] shape, double[]... rows) throws IOException {
        out.write(NpyHeader.encode("<f8", shape));
        for (double[] row : rows) {
            for (long done = 0; done < row.length; done += BLOCK) {
                out.write(Values.encode(row, (int) done, (int) Math.min(BLOCK, row.length - done))
                        .array());
            }
        }
    }

    /** Adds an array, as {@link #writeNpy} takes it. */
    public void add(String key, long[] shape, double[]... rows) throws IOException {
        CRC32 checksum = new CRC32();
        writeNpy(new CheckedOutputStream(OutputStream.nullOutputStream(), checksum), shape, rows);
        long size = NpyHeader.encode("<f8", shape).length;
        for (double[] row : rows) {
            size += (long) Double.BYTES * row.length;
        }
        start(key + ".npy", size, checksum);
        writeNpy(zip, shape, rows);
    }

    /** Adds a member that is no array; {@code numpy.load} returns its bytes. */
    public void addBytes(String name, byte[] content) throws IOException {
        CRC32 checksum = new CRC32();
        checksum.update(content);
        start(name, content.length, checksum);
        zip.write(content);
    }

    private void start(String name, long size, CRC32 checksum) throws IOException {
        ZipEntry entry = new ZipEntry(name);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(size);
        entry.setCrc(checksum.getValue());
        entry.setTimeLocal(FIXED_TIME);
        zip.putNextEntry(entry);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
