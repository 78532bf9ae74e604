package org.shica.spark.internal.blocks;

import static org.shica.internal.backend.RemoteBlocks.TILE;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.backend.RemoteBlocks;
import org.shica.internal.clean.ViewPipeline;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.runtime.Workers;

/** Consecutive tiles, which the engine works on in one call. All but the last are full. It stays within its task. */
public record TileBlock(List<Tile> parts) implements RemoteBlocks.Rows, ViewReader {
    /** Enough to outweigh the engine's set-up, and little enough to hold for each task when the cache is on disk. */
    private static final int DOUBLES = 1 << 22;

    /** Returns how many samples a block of this many rows should have: whole tiles. */
    public static int length(int rows) {
        return Math.max(1, DOUBLES / TILE / rows) * TILE;
    }

    public static TileBlock zeros(int rows, int samples) {
        List<Tile> parts = new ArrayList<>();
        for (int first = 0; first < samples; first += TILE) {
            parts.add(new Tile(Math.min(TILE, samples - first), new double[rows * TILE]));
        }
        return new TileBlock(parts);
    }

    /** Groups a partition's tiles, as the blocks are asked for. */
    public static Iterator<TileBlock> gather(Iterator<Tile> parts) {
        return LazyIterators.iterator(parts::hasNext, () -> {
            List<Tile> run = new ArrayList<>();
            Tile last;
            do {
                last = parts.next();
                run.add(last);
            } while (last.samples == TILE && run.size() * TILE < length(last.rows()) && parts.hasNext());
            return new TileBlock(run);
        });
    }

    @Override
    public int rows() {
        return parts.get(0).rows();
    }

    @Override
    public int samples() {
        return (parts.size() - 1) * TILE + parts.get(parts.size() - 1).samples;
    }

    @Override
    public void read(long first, int count, double[] into, int stride) {
        read(0, rows(), first, count, into, 0, stride);
    }

    @Override
    public void read(int firstRow, int rows, long first, int count, double[] into, int offset, int stride) {
        if (count == TILE && stride == TILE && first % TILE == 0) {
            System.arraycopy(parts.get((int) first / TILE).values, firstRow * TILE, into, offset, rows * TILE);
            return;
        }
        visit(first, count, (tile, skip, done, part) -> {
            for (int r = 0; r < rows; r++) {
                System.arraycopy(tile, (firstRow + r) * TILE + skip, into, offset + r * stride + done, part);
            }
        });
    }

    /** Stores values that are laid out as for reading. */
    public void write(int firstRow, int rows, long first, int count, double[] from, int stride) {
        visit(first, count, (tile, skip, done, part) -> {
            for (int r = 0; r < rows; r++) {
                System.arraycopy(from, r * stride + done, tile, (firstRow + r) * TILE + skip, part);
            }
        });
    }

    /** Fills p rows with a view's whitened samples from {@code first} on. */
    public void fill(int firstRow, ViewPipeline pipeline, ViewReader view, long first, Workers workers) {
        int rows = pipeline.operator().rows();
        pipeline.run(
                view,
                first,
                samples(),
                workers,
                (start, count, values, stride) -> write(firstRow, rows, start - first, count, values, stride));
    }

    /** Returns the rows as views, one below the other, with these names and numbers of channels. */
    public List<ViewSource> views(List<String> names, int[] channels) {
        List<ViewSource> views = new ArrayList<>();
        for (int i = 0, row = 0; i < channels.length; row += channels[i++]) {
            views.add(new Band(this, row, ViewInfo.of(names.get(i), channels[i], samples())));
        }
        return views;
    }

    /** Returns rows × at most this many of the first samples. */
    Matrix head(int most) {
        Matrix head = new Matrix(rows(), Math.min(most, samples()));
        read(0, head.columns(), head.data(), head.columns());
        return head;
    }

    private void visit(long first, int count, Visitor visitor) {
        for (int done = 0; done < count; ) {
            int at = (int) first + done;
            int part = Math.min(TILE - at % TILE, count - done);
            visitor.visit(parts.get(at / TILE).values, at % TILE, done, part);
            done += part;
        }
    }

    private interface Visitor {
        void visit(double[] tile, int skip, int done, int part);
    }

    private record Band(TileBlock block, int firstRow, ViewInfo info) implements ViewSource {
        @Override
        public ViewReader open() {
            return (channel, channels, first, samples, into, offset, stride) ->
                    block.read(firstRow + channel, channels, first, samples, into, offset, stride);
        }
    }
}
