package org.shica.internal.shared;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.NativeArray;
import org.shica.internal.linalg.Eigen;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.PerThread;
import org.shica.internal.runtime.Workers;

/**
 * The leading principal axes of the views' pooled covariance on their tied channels, found one view at a time. Each
 * view is cut down to k time courses and merged with the axes so far, so how the views line up in time plays no part.
 */
final class CommonAxes {
    private static final int BLOCK_ROWS = 4096;

    private final ChannelLayout layout;
    private final int count;
    private final Arena arena;
    private final Workers workers;

    /** Slots × 2k: the axes, each as long as its singular value, and then the view that is being merged. */
    private final Block merged;

    /** A view's own rows of the axes, if its channels are not simply the slots. */
    private @Nullable NativeArray gathered;

    private double[] variances = new double[0];

    CommonAxes(ChannelLayout layout, int count, Arena arena, Workers workers) {
        this.layout = layout;
        this.count = count;
        this.arena = arena;
        this.workers = workers;
        merged = arena.block(layout.slots(), 2 * count);
    }

    void add(int index, ProjectedView view, SplittableRandom random) {
        Matrix noise = Matrix.of(count, view.samples(), (a, t) -> random.nextDouble(-1, 1));
        Matrix courses = variances.length == 0 ? view.throughGram(noise) : view.project(of(index));
        // A trace of noise keeps the span full where the axes so far miss this view.
        double[] lengths = Vectors.map(
                courses.timesTransposed(courses).diagonal(), square -> square > 0 ? 1 / Math.sqrt(square) : 0);
        courses = WideViews.orthonormal(courses.scaledRows(lengths).plus(1e-3 / Math.sqrt(view.samples()), noise));
        Block incoming = merged.columns(count, count);
        if (isWhole(index)) {
            view.multiply(courses, incoming);
        } else {
            Block own = gathered(index);
            view.multiply(courses, own);
            double[] zeros = new double[count];
            IntStream.range(0, layout.slots())
                    .forEach(slot -> incoming.rows(slot, 1).write(zeros, 0));
            copyRows(index, own, incoming, false);
        }
        Eigen leading = Eigen.leading(gram(), count);
        variances = leading.values();
        transform(leading.vectors());
    }

    /** Scales the axes to unit length. One that holds nothing but rounding becomes 0. */
    void finish() {
        Matrix scales = new Matrix(count, 2 * count);
        for (int a = 0; a < count; a++) {
            scales.set(a, a, variances[a] > WideViews.RESOLUTION * variances[0] ? 1 / Math.sqrt(variances[a]) : 0);
        }
        transform(scales);
    }

    /** Returns the axes on a view's channels, channels × k, with zeros where a channel is untied. Valid until the next call. */
    Block of(int view) {
        if (isWhole(view)) {
            return merged.columns(0, count);
        }
        Block own = gathered(view);
        copyRows(view, own, merged.columns(0, count), true);
        return own;
    }

    private boolean isWhole(int view) {
        return layout.channels(view) == layout.slots()
                && IntStream.range(0, layout.slots()).allMatch(c -> layout.slot(view, c) == c);
    }

    private Block gathered(int view) {
        if (gathered == null) {
            gathered = arena.array(layout.maxChannels(), count);
        }
        return gathered.block(0, 0, layout.channels(view), count);
    }

    private void copyRows(int view, Block own, Block bySlot, boolean toOwn) {
        double[] row = new double[count];
        double[] zeros = new double[count];
        for (int c = 0; c < own.rows(); c++) {
            int slot = layout.slot(view, c);
            if (slot >= 0) {
                (toOwn ? bySlot.rows(slot, 1) : own.rows(c, 1)).read(row, 0);
                (toOwn ? own.rows(c, 1) : bySlot.rows(slot, 1)).write(row, 0);
            } else if (toOwn) {
                own.rows(c, 1).write(zeros, 0);
            }
        }
    }

    private Matrix gram() {
        int order = 2 * count;
        double[] lower = workers.sum("", blocks(), order * order, (partial, index, slot) -> {
            try (Arena scratch = arena.sibling()) {
                Block sum = scratch.block(order, order);
                Blas.syrk(1, block(index).transposed(), 0, sum);
                sum.read(partial, 0);
            }
        });
        return Matrix.of(order, order, (r, c) -> lower[Math.max(r, c) * order + Math.min(r, c)]);
    }

    /** Replaces the axes by k combinations of all 2k columns. */
    private void transform(Matrix combinations) {
        try (Arena scratch = arena.sibling()) {
            Block right = scratch.copyOf(combinations).transposed();
            PerThread<NativeArray> buffers = new PerThread<>(workers, () -> scratch.array(BLOCK_ROWS, count));
            workers.forEach("", blocks(), (index, slot) -> {
                Block rows = block(index);
                Block product = buffers.get(slot).packed(0, rows.rows(), count);
                Blas.multiply(rows, right, product);
                rows.columns(0, count).write(Arena.read(product).data(), 0);
            });
        }
    }

    private int blocks() {
        return (layout.slots() + BLOCK_ROWS - 1) / BLOCK_ROWS;
    }

    private Block block(int index) {
        return merged.rows(index * BLOCK_ROWS, Math.min(BLOCK_ROWS, layout.slots() - index * BLOCK_ROWS));
    }
}
