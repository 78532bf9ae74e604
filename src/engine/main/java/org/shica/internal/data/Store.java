package org.shica.internal.data;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Memory;

/**
 * Rows of samples outside the heap, in tiles of time, so that a pass reads straight through them. They lie in memory if
 * the budget holds them all, and otherwise in a scratch file; no reader can tell. Threads may write different parts at
 * once.
 */
public final class Store implements Samples, ViewReader {
    /** Room is taken this many values at a time, so that a scratch file is filled soon after its zeros are written. */
    private static final int SLAB_VALUES = 1 << 24;

    private final int rows;
    private final long samples;
    private final int tile;
    private final Arena arena;

    /** A line is one row of one tile. They are counted tile after tile. */
    private final long lines;

    private final long slabLines;
    private final AtomicReferenceArray<@Nullable NativeArray> slabs;

    /**
     * Makes room for zeros.
     *
     * @param tile the samples of a tile
     * @param band how many rows a {@link #block} may span: all, one, or any number if there is only one tile
     * @param single whether values are rounded to single precision, which halves the room
     */
    public Store(int rows, long samples, int tile, int band, boolean single, Memory memory) {
        this.rows = rows;
        this.samples = samples;
        this.tile = tile;
        lines = (samples + tile - 1) / tile * rows;
        slabLines = Math.max(1L, SLAB_VALUES / tile / band) * band;
        slabs = new AtomicReferenceArray<>(Math.toIntExact((lines + slabLines - 1) / slabLines));
        arena = Arena.forAll(lines * tile, single, memory);
    }

    public boolean spilled() {
        return arena.spilled();
    }

    /** Returns values where they lie. They must be within one tile and one band. */
    public Block block(int firstRow, int rowCount, long first, int count) {
        long line = first / tile * rows + firstRow;
        return slab(line).block(line % slabLines, (int) (first % tile), rowCount, count);
    }

    @Override
    public void forEachBlock(long from, long to, int height, Buffer room, Consumer<Block> action) {
        if (room.single() != arena.single()) {
            Samples.super.forEachBlock(from, to, height, room, action);
            return;
        }
        for (long first = from; first < to; first += tile - first % tile) {
            action.accept(block(0, rows, first, (int) Math.min(to - first, tile - first % tile)));
        }
    }

    @Override
    public Optional<NativeTiles> tiles() {
        return tile == TILE
                ? Optional.of(new NativeTiles(
                        first -> slab(first / TILE * rows), first -> first / TILE * rows % slabLines * TILE))
                : Optional.empty();
    }

    @Override
    public void read(long first, int count, double[] into, int stride) {
        read(0, rows, first, count, into, 0, stride);
    }

    @Override
    public void read(int firstRow, int rowCount, long first, int count, double[] into, int offset, int stride) {
        copy(firstRow, rowCount, first, count, into, offset, stride, true);
    }

    /** Stores a block that is laid out as for reading. */
    public void write(int firstRow, int rowCount, long first, int count, double[] from, int offset, int stride) {
        copy(firstRow, rowCount, first, count, from, offset, stride, false);
    }

    @Override
    public void close() {
        arena.close();
    }

    private void copy(
            int firstRow,
            int rowCount,
            long first,
            int count,
            double[] array,
            int offset,
            int stride,
            boolean reading) {
        Objects.checkFromIndexSize(firstRow, rowCount, rows);
        Objects.checkFromIndexSize(first, count, samples);
        for (int done = 0, part; done < count; done += part) {
            int skip = (int) ((first + done) % tile);
            part = Math.min(tile - skip, count - done);
            for (int r = 0, run; r < rowCount; r += run) {
                long line = (first + done) / tile * rows + firstRow + r;
                run = (int) Math.min(rowCount - r, slabLines - line % slabLines);
                slab(line).copy(line % slabLines, skip, run, part, array, offset + r * stride + done, stride, reading);
            }
        }
    }

    private NativeArray slab(long line) {
        int index = (int) (line / slabLines);
        NativeArray slab = slabs.get(index);
        return slab != null ? slab : allocated(index);
    }

    private synchronized NativeArray allocated(int index) {
        NativeArray slab = slabs.get(index);
        if (slab == null) {
            slab = arena.array(Math.min(slabLines, lines - index * slabLines), tile);
            slabs.set(index, slab);
        }
        return slab;
    }
}
