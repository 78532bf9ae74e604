package org.shica.internal.data.rows;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Staging;
import org.shica.internal.data.Samples;

/** Bands of rows, one below the other, which are worked out as they are read. */
record JoinedBands(List<Samples> bands, int[] heights) implements Samples {
    /** A band of this many values stays in cache. Within its limits, a longer block saves system calls. */
    private static final int BAND_VALUES = 1 << 17;

    private static final int MIN_WIDTH = 512;
    private static final int MAX_WIDTH = 2048;

    @Override
    public void read(long first, int count, double[] into, int stride) {
        for (int i = 0, top = 0; i < heights.length; top += heights[i++]) {
            try (Staging band = Staging.of((long) heights[i] * count)) {
                bands.get(i).read(first, count, band.values(), count);
                for (int r = 0; r < heights[i]; r++) {
                    System.arraycopy(band.values(), r * count, into, (top + r) * stride, count);
                }
            }
        }
    }

    @Override
    public void forEachBlock(long from, long to, int height, Buffer room, Consumer<Block> action) {
        int widest = Math.max(
                MIN_WIDTH,
                Math.min(MAX_WIDTH, BAND_VALUES / Arrays.stream(heights).max().orElseThrow()));
        long blocks = (to - from + widest - 1) / widest;
        int width = (int) ((to - from + blocks - 1) / blocks);
        // An odd number of cache lines between rows keeps them in different cache sets.
        Block copy = room.block(height, (width + 15) / 16 * 16 | 16);
        for (long first = from; first < to; first += width) {
            int count = (int) Math.min(width, to - first);
            for (int i = 0, top = 0; i < heights.length; top += heights[i++]) {
                try (Staging band = Staging.of((long) heights[i] * copy.columns())) {
                    bands.get(i).read(first, count, band.values(), copy.columns());
                    copy.rows(top, heights[i]).write(band.values(), 0);
                }
            }
            action.accept(copy.columns(0, count));
        }
    }
}
