package org.shica.internal.data.rows;

import java.io.Serializable;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Events;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Blocks;

/**
 * A sum over the columns of a large matrix X, which is taken on one block of them after another.
 *
 * @param height of X
 * @param rows of the sum
 * @param flops for each column
 */
public record BlockSum(int height, int rows, int columns, double flops, Kernel kernel) implements Serializable {
    /** Stands for the factor of a kernel that takes none. */
    public static final Matrix NO_FACTOR = new Matrix(1, 1);

    /** A chunk is one task. It must outweigh its set-up, and the adding of its sum to the others'. */
    private static final int MIN_CHUNK = 1024;

    private static final double MIN_CHUNK_FLOPS = 2e6;
    private static final int MAX_CHUNKS = 64;

    /** Up to this many multiplications, OpenBLAS's AVX-512 kernels work in place, which is half as fast again. */
    private static final int UNPACKED_PRODUCT = 1_000_000;

    /** Adds one block's term to a sum. It may be sent to other machines, with all that it captures. */
    public interface Kernel extends Serializable {
        void add(Block block, Block factor, Block sum, Buffer work);
    }

    /** Returns the lower triangles of X Xᵀ for groups of rows, one below the other. See {@link #symmetric}. */
    public static BlockSum gram(int groups, int size) {
        return new BlockSum(
                groups * size, groups * size, size, (double) groups * size * size, (block, none, sum, work) -> {
                    for (int group = 0; group < groups; group++) {
                        Blas.syrk(1, block.rows(group * size, size), 1, sum.rows(group * size, size));
                    }
                });
    }

    /** Returns one group's whole matrix from such a sum, times a factor. */
    public static Matrix symmetric(Matrix triangles, int group, double factor) {
        int top = group * triangles.columns();
        return Matrix.of(
                triangles.columns(),
                triangles.columns(),
                (r, c) -> factor * triangles.get(top + Math.max(r, c), Math.min(r, c)));
    }

    /** Returns X Xᵀ times a factor of so many columns. Each block serves both products while it is in cache. */
    public static BlockSum gramTimes(int height, int count) {
        return new BlockSum(height, height, count, 4.0 * height * count, (block, factor, sum, work) -> {
            Block projected = work.block(block.columns(), count);
            filter(block.transposed(), factor, projected);
            addProduct(1, block, projected, sum);
        });
    }

    /** Sets a thin product to a factor times a block. */
    public static void filter(Block factor, Block block, Block product) {
        int slice = slice(product);
        for (int top = 0; top < block.rows(); top += slice) {
            int part = Math.min(slice, block.rows() - top);
            Blas.gemm(1, factor.columns(top, part), block.rows(top, part), top == 0 ? 0 : 1, product);
        }
    }

    /** Adds a multiple of a block times a thin factor to a sum. */
    public static void addProduct(double multiple, Block block, Block factor, Block sum) {
        int slice = slice(factor);
        for (int top = 0; top < block.rows(); top += slice) {
            int part = Math.min(slice, block.rows() - top);
            Blas.gemm(multiple, block.rows(top, part), factor, 1, sum.rows(top, part));
        }
    }

    private static int slice(Block thin) {
        return Math.max(32, UNPACKED_PRODUCT / (thin.rows() * thin.columns()) / 8 * 8);
    }

    /** Returns the sum over so many columns. Chunks of them are summed side by side, and then added in double precision. */
    public Matrix over(Blocks source, long count, Matrix factor, boolean single, String stage, Workers workers) {
        Workers team = workers.forWork(flops * count);
        long bytes = 8L * rows * columns;
        Memory.require(
                bytes * (team.threads() + 3),
                0,
                "A sum of " + rows + " × " + columns + " products",
                "use fewer channels, components or threads");
        int chunks = Integer.highestOneBit((int) Math.max(
                1,
                Math.min(
                        MAX_CHUNKS,
                        Math.min(count / Math.max(MIN_CHUNK, 4.0 * columns), flops * count / MIN_CHUNK_FLOPS))));
        try (Events.Timed event = Events.pass("sum", height, count, single);
                Arena arena = new Arena(single, workers.memory())) {
            Block right = arena.copyOf(factor);
            PerThread<Worker> threads =
                    new PerThread<>(team, () -> new Worker(this, right, arena.block(rows, columns), arena));
            return new Matrix(rows, columns, team.sum(stage, chunks, rows * columns, (partial, chunk, slot) -> {
                Worker worker = threads.get(slot);
                worker.add(source, count * chunk / chunks, count * (chunk + 1) / chunks, team);
                worker.sum.read(partial, 0);
                worker.sum.clear();
            }));
        }
    }

    /** Adds the sum to a native one, on this thread and in its precision. */
    public void addTo(Block sum, Blocks source, long count, Block factor, Workers workers) {
        try (Events.Timed event = Events.pass("sum", height, count, sum.single());
                Arena arena = new Arena(sum.single(), workers.memory())) {
            new Worker(this, factor, sum, arena).add(source, 0, count, workers);
        }
    }

    private record Worker(BlockSum terms, Block factor, Block sum, Buffer room, Buffer work) {
        Worker(BlockSum terms, Block factor, Block sum, Arena arena) {
            this(terms, factor, sum, new Buffer(arena), new Buffer(arena));
        }

        void add(Blocks source, long from, long to, Workers workers) {
            source.forEachBlock(from, to, terms.height, room, block -> {
                workers.checkCancelled();
                terms.kernel.add(block, factor, sum, work);
            });
        }
    }
}
