package org.shica.internal.data;

import java.util.Objects;
import java.util.Optional;
import org.shica.Resources;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.DoubleStore;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.blas.ScratchFile;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.runtime.Memory;

/** Rows of samples outside the heap, tile after tile, so that a pass reads memory straight through. */
public final class TileStore implements Samples, ViewReader {
    private final int rows;
    private final long samples;
    private final int tile;
    private final DoubleStore store;

    private TileStore(int rows, long samples, int tile, DoubleStore store) {
        this.rows = rows;
        this.samples = samples;
        this.tile = tile;
        this.store = store;
    }

    /** Returns a store in memory with tiles of any length. */
    static TileStore inMemory(int rows, long samples, int tile) {
        return new TileStore(rows, samples, tile, new NativeMatrix((samples + tile - 1) / tile * rows, tile));
    }

    /** Returns a store with the kernels' tiles, in double precision. */
    public static TileStore create(int rows, long samples, Resources resources) {
        return create(rows, samples, false, resources);
    }

    /**
     * Returns a store with the kernels' tiles: in memory if it fits there, and in a scratch file if not.
     *
     * @param single whether values are rounded to single precision, which halves the memory
     */
    public static TileStore create(int rows, long samples, boolean single, Resources resources) {
        return create(rows, samples, Kernels.TILE, single, resources);
    }

    /** Does the same with tiles of any length. */
    public static TileStore create(int rows, long samples, int tile, boolean single, Resources resources) {
        long height = (samples + tile - 1) / tile * rows;
        long length = height * tile;
        DoubleStore store;
        if (Memory.holds(length * (single ? Float.BYTES : Double.BYTES), resources)) {
            store = single ? new FloatMatrix(height, tile) : new NativeMatrix(height, tile);
        } else {
            store = ScratchFile.create(resources.scratch(), length, single);
        }
        return new TileStore(rows, samples, tile, store);
    }

    @Override
    public Optional<NativeTiles> tiles() {
        return tile == Kernels.TILE && store instanceof NativeArray values
                ? Optional.of(new NativeTiles(values, first -> first * rows))
                : Optional.empty();
    }

    public boolean onDisk() {
        return store instanceof ScratchFile;
    }

    @Override
    public void read(long first, int count, double[] into, int stride) {
        read(0, rows, first, count, into, 0, stride);
    }

    @Override
    public void read(int firstRow, int rowCount, long first, int count, double[] into, int offset, int stride) {
        copy(firstRow, rowCount, first, count, into, offset, stride, true);
    }

    /** Stores a block that is laid out as for reading. Whole tiles with the tile's own stride go in one piece. */
    public void write(int firstRow, int rowCount, long first, int count, double[] from, int offset, int stride) {
        copy(firstRow, rowCount, first, count, from, offset, stride, false);
    }

    @Override
    public void close() {
        store.close();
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
        for (int done = 0; done < count; ) {
            int skip = (int) ((first + done) % tile);
            int part = Math.min(tile - skip, count - done);
            long index = ((first + done) / tile * rows + firstRow) * tile + skip;
            boolean whole = part == tile && stride == tile;
            int length = whole ? rowCount * tile : part;
            for (int r = 0; r < (whole ? 1 : rowCount); r++) {
                if (reading) {
                    store.read(index + (long) r * tile, array, offset + r * stride + done, length);
                } else {
                    store.write(index + (long) r * tile, array, offset + r * stride + done, length);
                }
            }
            done += part;
        }
    }
}
