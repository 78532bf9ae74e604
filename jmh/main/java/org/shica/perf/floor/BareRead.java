package org.shica.perf.floor;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** One read of a file from start to end, with nothing done to its bytes. */
public final class BareRead {
    private BareRead() {}

    public static double seconds(Path file) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 19);
        long start = System.nanoTime();
        try (FileChannel channel = FileChannel.open(file)) {
            while (channel.read(buffer) >= 0) {
                buffer.clear();
            }
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
