package org.shica.internal.shared;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ViewReader;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.NativeArray;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.runtime.PerThread;
import org.shica.internal.runtime.Workers;

/**
 * One wide view X, open for products. It is read in blocks of channels: once if it fits in memory, and otherwise again
 * for each product.
 */
final class ProjectedView implements AutoCloseable {
    private static final int BLOCK_VALUES = 1 << 19;
    private static final int MIN_BLOCK_CHANNELS = 256;

    /** A sweep is cut into this many tasks, whatever the number of threads. */
    private static final int TASKS = 16;

    private final SharedView view;
    private final Workers workers;
    private final ViewReader reader;
    private final Arena arena;
    private final int samples;

    /** The first kept channel of each block, and then their number. */
    private final int[] starts;

    private final @Nullable NativeArray cache;
    private boolean cached;

    /** Works on consecutive blocks of channels × samples. */
    private interface Task {
        void accept(int firstChannel, Block block);
    }

    private interface TaskMaker {
        /** A task adds its part of the sweep's sum to {@code sum}, and takes its workspace from {@code scratch}. */
        Task start(Block sum, Arena scratch);
    }

    /** Takes the room for the whole view, which one view after another may use, or null if there is none. */
    ProjectedView(SharedView view, boolean single, @Nullable NativeArray cache, Workers workers) {
        this.view = view;
        this.cache = cache;
        this.workers = workers;
        samples = Math.toIntExact(view.samples());
        int height = Math.max(MIN_BLOCK_CHANNELS, BLOCK_VALUES / samples);
        int[] kept = view.kept();
        starts = IntStream.rangeClosed(0, kept.length)
                .filter(c -> c == 0 || c == kept.length || kept[c] / height != kept[c - 1] / height)
                .toArray();
        arena = new Arena(single);
        reader = view.source().open();
    }

    int channels() {
        return view.kept().length;
    }

    int samples() {
        return samples;
    }

    /** Returns axesᵀ X, k × samples, for axes of channels × k. */
    Matrix project(Block axes) {
        return sweep(
                axes.columns(),
                (sum, scratch) -> (first, block) ->
                        Blas.gemm(1, axes.rows(first, block.rows()).transposed(), block, 1, sum));
    }

    /** Sets {@code product}, channels × k, to X coursesᵀ, for time courses of k × samples. */
    void multiply(Matrix courses, Block product) {
        Block right = arena.copyOf(courses).transposed();
        sweep(1, (sum, scratch) -> (first, block) -> Blas.multiply(block, right, product.rows(first, block.rows())));
    }

    /** Returns courses Xᵀ X, in one sweep. */
    Matrix throughGram(Matrix courses) {
        Block left = arena.copyOf(courses);
        return sweep(courses.rows(), (sum, scratch) -> {
            NativeArray buffer = scratch.array(courses.rows(), maxSpan());
            return (first, block) -> {
                Block part = buffer.packed(0, courses.rows(), block.rows());
                Blas.multiply(left, block.transposed(), part);
                Blas.gemm(1, part, block, 1, sum);
            };
        });
    }

    private int maxSpan() {
        return IntStream.range(1, starts.length)
                .map(b -> view.span(starts[b - 1], starts[b]))
                .max()
                .orElseThrow();
    }

    private Matrix sweep(int rows, TaskMaker maker) {
        int blocks = starts.length - 1;
        int tasks = Math.min(TASKS, blocks);
        PerThread<double[]> buffers = new PerThread<>(workers, () -> new double[maxSpan() * samples]);
        double[] total = workers.sum("", tasks, rows * samples, (partial, index, slot) -> {
            try (Arena scratch = arena.sibling()) {
                Block sum = scratch.block(rows, samples);
                Task task = maker.start(sum, scratch);
                NativeArray store = cache != null ? cache : scratch.array(maxSpan(), samples);
                for (int b = index * blocks / tasks; b < (index + 1) * blocks / tasks; b++) {
                    workers.checkCancelled();
                    Block block = store.block(cache != null ? starts[b] : 0, 0, starts[b + 1] - starts[b], samples);
                    if (!cached) {
                        view.read(reader, starts[b], starts[b + 1], 0, samples, buffers.get(slot), samples);
                        block.write(buffers.get(slot), 0);
                    }
                    task.accept(starts[b], block);
                }
                sum.read(partial, 0);
            }
        });
        cached = cache != null;
        return new Matrix(rows, samples, total);
    }

    @Override
    public void close() {
        try (arena) {
            reader.close();
        }
    }
}
