package org.shica.internal.arithmetic.blas;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.shica.CancelledException;
import org.shica.ResourceException;

/**
 * A temporary file whose parts serve as native matrices, which BLAS uses as it does any other. The system removes the
 * file when it is closed or the process dies.
 */
public final class ScratchFile implements AutoCloseable {
    /** Java maps no more than this at once. */
    public static final long MAX_BYTES = Integer.MAX_VALUE;

    private static final ByteBuffer ZEROS = ByteBuffer.allocateDirect(1 << 21);

    private final Path folder;
    private final FileChannel channel;
    private long end;

    /** Refuses a folder that lacks room for the bytes that are expected. */
    public ScratchFile(Path folder, long expected) {
        this.folder = folder;
        try {
            long free = Files.getFileStore(folder).getUsableSpace();
            if (free < expected) {
                throw new IOException("only " + (free >> 20) + " MB are free");
            }
            channel =
                    FileChannel.open(Files.createTempFile(folder, "shica-", ".scratch"), READ, WRITE, DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(folder, expected, e);
        }
    }

    /** Returns a matrix of zeros, to be closed before the file. They are written, since a full disk under a mapping is a crash. */
    public synchronized NativeArray array(long rows, int columns, boolean single) {
        long bytes = NativeArray.bytes(rows, columns, single);
        long start = end;
        try {
            while (end < start + bytes) {
                ByteBuffer zeros = ZEROS.duplicate();
                while (zeros.hasRemaining()) {
                    end += channel.write(zeros, end);
                }
            }
            return NativeArray.on(
                    Allocation.of(channel.map(FileChannel.MapMode.READ_WRITE, start, bytes)), rows, columns, single);
        } catch (IOException e) {
            throw failure(folder, start + bytes, e);
        }
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try (channel) {
            // The mappings live on until they are collected, and would hold the disk space until then.
            channel.truncate(0);
        } catch (IOException e) {
            System.getLogger("org.shica")
                    .log(System.Logger.Level.DEBUG, "The scratch space is freed when its mapping is collected", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static RuntimeException failure(Path folder, long bytes, IOException cause) {
        if (cause instanceof ClosedChannelException) {
            return new CancelledException();
        }
        return new ResourceException(
                "A scratch file of " + (bytes >> 20) + " MB cannot be written in " + folder + " (" + cause
                        + "). Free space there, name another folder with option 'scratch', or raise option"
                        + " 'max-memory'.",
                cause);
    }
}
