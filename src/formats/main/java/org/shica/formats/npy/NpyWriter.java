package org.shica.formats.npy;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Objects;
import org.shica.SourceSink;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.numpy.NpyHeader;

/**
 * Writes a matrix of any size to an npy file, in rectangular blocks and in any order. As a {@link SourceSink} it keeps
 * the posterior mean. The header is written last, so a file that was left unfinished does not open.
 */
public final class NpyWriter implements SourceSink, AutoCloseable {
    private final Path file;
    private final int rows;
    private final long columns;
    private final int width;
    private final byte[] header;
    private final FileChannel channel;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 18).order(ByteOrder.LITTLE_ENDIAN);
    private long bufferStart;
    private long written;

    private NpyWriter(Path file, int rows, long columns, int width) {
        this.file = file;
        this.rows = rows;
        this.columns = columns;
        this.width = width;
        header = NpyHeader.encode("<f" + width, rows, columns);
        try {
            channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING);
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }

    /** Creates or replaces a file of doubles. */
    public static NpyWriter create(Path file, int rows, long columns) {
        return new NpyWriter(file, rows, columns, Double.BYTES);
    }

    /** Creates or replaces a file in single precision. */
    public static NpyWriter createSingle(Path file, int rows, long columns) {
        return new NpyWriter(file, rows, columns, Float.BYTES);
    }

    @Override
    public void accept(long firstSample, int samples, double[] mean, double[] variance) {
        write(0, rows, firstSample, samples, mean);
    }

    /** Writes a block, once. Its row r and column t are at {@code values[r * blockColumns + t]}. */
    public synchronized void write(int firstRow, int blockRows, long firstColumn, int blockColumns, double[] values) {
        Objects.checkFromIndexSize(firstRow, blockRows, rows);
        Objects.checkFromIndexSize(firstColumn, blockColumns, columns);
        try {
            for (int r = 0; r < blockRows; r++) {
                long position = header.length + ((firstRow + r) * columns + firstColumn) * width;
                put(position, values, r * blockColumns, blockColumns);
            }
            flush();
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
        written += (long) blockRows * blockColumns;
    }

    private void put(long position, double[] values, int offset, int count) throws IOException {
        if (position != bufferStart + buffer.position()) {
            flush();
            bufferStart = position;
        }
        for (int i = offset; i < offset + count; i++) {
            if (!buffer.hasRemaining()) {
                flush();
            }
            if (width == Double.BYTES) {
                buffer.putDouble(values[i]);
            } else {
                buffer.putFloat((float) values[i]);
            }
        }
    }

    private void flush() throws IOException {
        for (buffer.flip(); buffer.hasRemaining(); ) {
            bufferStart += channel.write(buffer, bufferStart);
        }
        buffer.clear();
    }

    /** Finishes the file if every value was written, and else leaves it without a header. */
    @Override
    public synchronized void close() {
        try (FileChannel unused = channel) {
            if (channel.isOpen() && written >= rows * columns) {
                bufferStart = 0;
                buffer.clear().put(header);
                flush();
            }
        } catch (IOException e) {
            throw Failures.writing(file, e);
        }
    }
}
