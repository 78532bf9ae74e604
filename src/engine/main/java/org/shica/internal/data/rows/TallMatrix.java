package org.shica.internal.data.rows;

import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * A large matrix X that thin ones are multiplied by many times. It is kept in native memory if it fits, and is
 * otherwise read again for each product, with the same bits.
 */
public final class TallMatrix implements AutoCloseable {
    /** A slab is read at once. A file that is stored the other way round needs large ones. */
    private static final int SLAB_VALUES = 1 << 21;

    private static final int MIN_SLABS = 8;
    private static final int MAX_CHUNKS = 64;

    /** A strip of this many rows stays in cache between its two products. */
    private static final int STRIP = 64;

    /** Up to this many multiplications, OpenBLAS's AVX-512 kernels work in place, which is half as fast again. */
    private static final int UNPACKED_PRODUCT = 1_000_000;

    private final long rows;
    private final int width;
    private final boolean single;
    private final Rows source;
    private final Workers workers;
    private final int height;
    private final int slabs;
    private final PerThread<double[]> staging;
    private final @Nullable NativeArray resident;

    /** Gives rows of the matrix. Threads call it at once. */
    public interface Rows {
        /** Copies rows, one after another with no gaps. */
        void read(long first, int count, double[] into);
    }

    /** Reads each row once if the matrix fits in memory, and nothing yet if not. */
    public TallMatrix(long rows, int width, boolean single, Rows source, Workers workers) {
        this.rows = rows;
        this.width = width;
        this.single = single;
        this.source = source;
        this.workers = workers.forWork(64.0 * rows * width);
        long longest = Math.max(1, Math.min(SLAB_VALUES / width, rows / MIN_SLABS));
        height = (int) Math.min(rows, (longest + STRIP - 1) / STRIP * STRIP);
        slabs = Math.toIntExact((rows + height - 1) / height);
        staging = new PerThread<>(workers, () -> new double[Math.multiplyExact(height, width)]);
        long bytes = rows * width * (single ? Float.BYTES : Double.BYTES);
        resident = Memory.holds(bytes, workers.resources()) ? load() : null;
    }

    /** Returns X × columns. */
    public Matrix times(Matrix columns) {
        int count = columns.columns();
        Matrix product = new Matrix(Math.toIntExact(rows), count);
        try (NativeArray right = copy(columns);
                PerThread<NativeArray> buffers = perThread(height, width);
                PerThread<NativeArray> outputs = perThread(STRIP, count)) {
            workers.forEach("", slabs, (index, slot) -> {
                Block slab = slab(index, buffers, slot);
                for (int top = 0; top < slab.rows(); top += STRIP) {
                    project(strip(slab, top), right.all(), outputs.get(slot))
                            .read(product.data(), (index * height + top) * count);
                }
            });
        }
        return product;
    }

    /** Returns XᵀX × columns, from one sweep over X. */
    public Matrix gramTimes(Matrix columns) {
        int count = columns.columns();
        try (NativeArray right = copy(columns);
                PerThread<NativeArray> buffers = perThread(height, width);
                PerThread<NativeArray> outputs = perThread(STRIP, count);
                PerThread<NativeArray> sums = perThread(width, count)) {
            double[] total = workers.sum("", chunks(), width * count, (partial, chunk, slot) -> {
                Block sum = sums.get(slot).all();
                double kept = 0;
                for (int index = firstSlab(chunk); index < firstSlab(chunk + 1); index++) {
                    Block slab = slab(index, buffers, slot);
                    for (int top = 0; top < slab.rows(); top += STRIP) {
                        Block strip = strip(slab, top);
                        addBack(strip, project(strip, right.all(), outputs.get(slot)), kept, sum);
                        kept = 1;
                    }
                }
                sum.read(partial, 0);
            });
            return new Matrix(width, count, total);
        }
    }

    /** Returns XᵀX. */
    public Matrix gram() {
        Gram shape = new Gram(1, width, rows, Blas.Form.TRANSPOSED);
        shape.requireMemory(workers);
        try (PerThread<NativeArray> buffers = perThread(height, width);
                PerThread<NativeArray> sums = perThread(width, width)) {
            double[] packed = workers.sum("", chunks(), shape.packedLength(), (partial, chunk, slot) -> {
                for (int index = firstSlab(chunk); index < firstSlab(chunk + 1); index++) {
                    Block slab = slab(index, buffers, slot);
                    Blas.syrk(
                            1,
                            slab.transposed(),
                            index > firstSlab(chunk) ? 1 : 0,
                            sums.get(slot).all());
                }
                shape.pack(sums.get(slot), partial);
            });
            return shape.unpack(packed, 1)[0];
        }
    }

    @Override
    public void close() {
        if (resident != null) {
            resident.close();
        }
    }

    private NativeArray load() {
        NativeArray all = allocate(rows, width);
        try (staging) {
            workers.forEach("", slabs, (index, slot) -> read(index, slot, all, (long) index * height));
            return all;
        } catch (RuntimeException | Error e) {
            all.close();
            throw e;
        }
    }

    private Block slab(int index, PerThread<NativeArray> buffers, int slot) {
        workers.checkCancelled();
        return resident == null
                ? read(index, slot, buffers.get(slot), 0)
                : resident.block((long) index * height, 0, heightOf(index), width);
    }

    private Block read(int index, int slot, NativeArray into, long firstRow) {
        Block slab = into.block(firstRow, 0, heightOf(index), width);
        source.read((long) index * height, slab.rows(), staging.get(slot));
        slab.write(staging.get(slot), 0);
        return slab;
    }

    private static Block strip(Block slab, int top) {
        return slab.rows(top, Math.min(STRIP, slab.rows() - top));
    }

    /** Returns strip × right, in the buffer. */
    private static Block project(Block strip, Block right, NativeArray buffer) {
        Block product = buffer.all().rows(0, strip.rows());
        int tile = tile(right.columns());
        for (int first = 0; first < strip.columns(); first += tile) {
            int count = Math.min(tile, strip.columns() - first);
            Blas.gemm(1, strip.columns(first, count), right.rows(first, count), first == 0 ? 0 : 1, product);
        }
        return product;
    }

    /** Sets the sum to stripᵀ × projected + kept × sum. */
    private static void addBack(Block strip, Block projected, double kept, Block sum) {
        int tile = tile(sum.columns());
        for (int first = 0; first < strip.columns(); first += tile) {
            int count = Math.min(tile, strip.columns() - first);
            Blas.gemm(1, strip.columns(first, count).transposed(), projected, kept, sum.rows(first, count));
        }
    }

    private static int tile(int columns) {
        return Math.max(STRIP, UNPACKED_PRODUCT / (STRIP * columns) / 16 * 16);
    }

    private int heightOf(int slab) {
        return (int) Math.min(height, rows - (long) slab * height);
    }

    private int chunks() {
        return Math.min(slabs, MAX_CHUNKS);
    }

    private int firstSlab(int chunk) {
        return (int) ((long) slabs * chunk / chunks());
    }

    private NativeArray copy(Matrix matrix) {
        NativeArray copy = allocate(matrix.rows(), matrix.columns());
        copy.all().write(matrix.data(), 0);
        return copy;
    }

    private PerThread<NativeArray> perThread(int bufferRows, int columns) {
        return new PerThread<>(workers, () -> allocate(bufferRows, columns), NativeArray::close);
    }

    private NativeArray allocate(long bufferRows, int columns) {
        return single ? new FloatMatrix(bufferRows, columns) : new NativeMatrix(bufferRows, columns);
    }
}
