package org.shica.internal.arithmetic.blas;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.shica.CancelledException;
import org.shica.ResourceException;

/**
 * Values in a temporary file, in either precision. The system removes it when it is closed or the process dies.
 *
 * <p>Reads go through a mapping, for speed. Writes do not, since a full disk would then be a signal and not an error.
 */
public final class ScratchFile implements DoubleStore {
    private static final int WRITE_DOUBLES = 1 << 15;

    private final Path folder;
    private final long length;
    private final int width;
    private final FileChannel channel;
    private final Windows windows;
    private final ByteBuffer staging =
            ByteBuffer.allocateDirect(WRITE_DOUBLES * Double.BYTES).order(ByteOrder.nativeOrder());
    private final Lease lease = new Lease("The values of this scratch file");

    private ScratchFile(Path folder, long length, int width, FileChannel channel) throws IOException {
        this.folder = folder;
        this.length = length;
        this.width = width;
        this.channel = channel;
        channel.write(ByteBuffer.allocate(1), length * width - 1);
        windows = new Windows(length, (first, count) -> {
            ByteBuffer bytes = channel.map(FileChannel.MapMode.READ_ONLY, first * width, (long) count * width)
                    .order(ByteOrder.nativeOrder());
            return width == Float.BYTES ? bytes.asFloatBuffer() : bytes.asDoubleBuffer();
        });
    }

    public static ScratchFile create(Path folder, long length, boolean single) {
        int width = single ? Float.BYTES : Double.BYTES;
        try {
            long free = Files.getFileStore(folder).getUsableSpace();
            if (free < length * width) {
                throw new IOException("only " + (free >> 20) + " MB are free");
            }
            Path file = Files.createTempFile(folder, "shica-", ".scratch");
            FileChannel channel = FileChannel.open(file, READ, WRITE, DELETE_ON_CLOSE);
            try {
                return new ScratchFile(folder, length, width, channel);
            } catch (IOException e) {
                channel.close();
                throw e;
            }
        } catch (IOException e) {
            throw failure(folder, length * width, e);
        }
    }

    @Override
    public void read(long index, double[] into, int offset, int count) {
        Objects.checkFromIndexSize(index, count, length);
        lease.acquire();
        try {
            windows.copy(index, into, offset, count, true);
        } finally {
            lease.release();
        }
    }

    @Override
    public synchronized void write(long index, double[] from, int offset, int count) {
        Objects.checkFromIndexSize(index, count, length);
        try {
            for (int done = 0; done < count; done += WRITE_DOUBLES) {
                int part = Math.min(WRITE_DOUBLES, count - done);
                stage(from, offset + done, part);
                while (staging.hasRemaining()) {
                    channel.write(staging, (index + done) * width + staging.position());
                }
            }
        } catch (IOException e) {
            throw failure(folder, length * width, e);
        }
    }

    @Override
    public void close() {
        if (!lease.close()) {
            return;
        }
        boolean interrupted = Thread.interrupted();
        try (channel) {
            // The mapping lives on until it is collected, and would hold the disk space until then.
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

    private void stage(double[] from, int offset, int count) {
        staging.clear().limit(count * width);
        if (width == Double.BYTES) {
            staging.asDoubleBuffer().put(from, offset, count);
            return;
        }
        for (int k = 0; k < count; k++) {
            staging.putFloat(k * width, (float) from[offset + k]);
        }
    }

    private static RuntimeException failure(Path folder, long bytes, IOException cause) {
        if (cause instanceof ClosedChannelException) {
            return new CancelledException();
        }
        return new ResourceException(
                "A scratch file of " + (bytes >> 20) + " MB cannot be written in " + folder + " ("
                        + cause
                        + "). Free space there, name another folder with option 'scratch', or raise option"
                        + " 'max-memory'.",
                cause);
    }
}
