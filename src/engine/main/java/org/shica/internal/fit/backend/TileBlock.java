package org.shica.internal.fit.backend;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.clean.ViewPipeline;

/** Consecutive tiles, which the engine works on in one call. All but the last are full. It stays within its task. */
public record TileBlock(List<Tile> parts) implements Samples, ViewReader {
    /** The samples of a full tile. */
    public static final int TILE_SAMPLES = TILE;

    /** Enough to outweigh the set-up of a product, and little enough for a task to hold a few times over. */
    private static final int VALUES = 1 << 22;

    /** Returns how many samples a block of this many rows should have: whole tiles. */
    public static int length(int rows) {
        return Math.max(1, VALUES / TILE / rows) * TILE;
    }

    public static TileBlock zeros(int rows, int samples, boolean single) {
        List<Tile> parts = new ArrayList<>();
        for (int first = 0; first < samples; first += TILE) {
            parts.add(new Tile(rows, Math.min(TILE, samples - first), single));
        }
        return new TileBlock(parts);
    }

    /** Takes the next tiles, of which there must be one, for a block of this many times the usual length. */
    public static TileBlock next(Iterator<Tile> tiles, int lengths) {
        List<Tile> run = new ArrayList<>();
        Tile last;
        do {
            last = tiles.next();
            run.add(last);
        } while (last.samples() == TILE && run.size() * TILE < lengths * length(last.rows()) && tiles.hasNext());
        return new TileBlock(run);
    }

    public int rows() {
        return parts.get(0).rows();
    }

    public int samples() {
        return (parts.size() - 1) * TILE + parts.get(parts.size() - 1).samples();
    }

    @Override
    public void read(long first, int count, double[] into, int stride) {
        read(0, rows(), first, count, into, 0, stride);
    }

    @Override
    public void read(int firstRow, int rows, long first, int count, double[] into, int offset, int stride) {
        visit(
                first,
                count,
                (tile, skip, done, part) -> tile.read(firstRow, rows, skip, part, into, offset + done, stride));
    }

    @Override
    public Optional<Tile> tileAt(long first, int count) {
        return first % TILE == 0 ? Optional.of(parts.get((int) (first / TILE))) : Optional.empty();
    }

    @Override
    public void forEachBlock(long from, long to, int height, Buffer room, Consumer<Block> action) {
        NativeArray copy = room.array((long) height * TILE);
        visit(from, (int) (to - from), (tile, skip, done, part) -> {
            tile.copyTo(copy);
            action.accept(copy.packed(0, height, TILE).columns(skip, part));
        });
    }

    /** Stores values that are laid out as for reading. */
    public void write(int firstRow, int rows, long first, int count, double[] from, int stride) {
        visit(first, count, (tile, skip, done, part) -> tile.write(firstRow, rows, skip, part, from, done, stride));
    }

    /** Fills some rows with others' samples from {@code first} on. */
    public void fill(int firstRow, int rows, Samples source, long first) {
        double[] values = new double[rows * samples()];
        source.read(first, samples(), values, samples());
        write(firstRow, rows, 0, samples(), values, samples());
    }

    /** Fills p rows with a view's whitened samples from {@code first} on. */
    public void fill(int firstRow, ViewPipeline pipeline, ViewReader view, long first, Workers workers) {
        fill(firstRow, pipeline.operator().rows(), pipeline.rows(view, workers), first);
    }

    /** Returns the rows as views, one below the other, with these names and numbers of channels. */
    public List<ViewSource> views(List<String> names, int[] channels) {
        List<ViewSource> views = new ArrayList<>();
        for (int i = 0, row = 0; i < channels.length; row += channels[i++]) {
            views.add(new Band(this, row, ViewInfo.of(names.get(i), channels[i], samples())));
        }
        return views;
    }

    private void visit(long first, int count, Visitor visitor) {
        for (int done = 0; done < count; ) {
            int at = (int) first + done;
            int part = Math.min(TILE - at % TILE, count - done);
            visitor.visit(parts.get(at / TILE), at % TILE, done, part);
            done += part;
        }
    }

    private interface Visitor {
        void visit(Tile tile, int skip, int done, int part);
    }

    private record Band(TileBlock block, int firstRow, ViewInfo info) implements ViewSource {
        @Override
        public ViewReader open() {
            return (channel, channels, first, samples, into, offset, stride) ->
                    block.read(firstRow + channel, channels, first, samples, into, offset, stride);
        }
    }
}
