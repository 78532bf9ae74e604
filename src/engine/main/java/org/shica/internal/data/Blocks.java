package org.shica.internal.data;

import java.util.Arrays;
import java.util.Optional;
import org.shica.internal.arithmetic.kernel.Kernels;

/**
 * Blocks of one length taken from other samples, and joined. Not thread-safe, since it has a buffer of its own.
 */
public final class Blocks implements Samples {
    private final Samples whole;
    private final int rows;
    private final long[] starts;
    private final int length;
    private double[] buffer = new double[0];

    public Blocks(Samples whole, int rows, long[] starts, int length) {
        this.whole = whole;
        this.rows = rows;
        this.starts = starts;
        this.length = length;
    }

    @Override
    public Optional<NativeTiles> tiles() {
        boolean wholeTiles = length == Kernels.TILE && Arrays.stream(starts).allMatch(start -> start % length == 0);
        return whole.tiles()
                .filter(all -> wholeTiles)
                .map(all -> new NativeTiles(
                        all.values(), first -> all.index().applyAsLong(starts[(int) (first / length)])));
    }

    @Override
    public void read(long first, int count, double[] into, int stride) {
        for (int done = 0; done < count; ) {
            int skip = (int) ((first + done) % length);
            int part = Math.min(length - skip, count - done);
            int block = (int) ((first + done) / length);
            long start = starts[block] + skip;
            // Blocks that follow one another are read as one.
            while (done + part < count && starts[++block] == start + part) {
                part = Math.min(part + length, count - done);
            }
            if (done == 0) {
                whole.read(start, part, into, stride);
            } else {
                if (buffer.length < rows * part) {
                    buffer = new double[rows * part];
                }
                whole.read(start, part, buffer, part);
                for (int r = 0; r < rows; r++) {
                    System.arraycopy(buffer, r * part, into, r * stride + done, part);
                }
            }
            done += part;
        }
    }
}
