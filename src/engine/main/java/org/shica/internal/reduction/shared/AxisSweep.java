package org.shica.internal.reduction.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * One step of the power method on wide views X_i. Time courses [T_i; R_i] give the common axes Q = Σ X_i T_iᵀ on the tied
 * channels and each view's own axes U_i = X_i R_iᵀ, and those give the images [Q U_i]ᵀ X_i. Views that can be open
 * together are read once for both. Others are read twice, with the same bits.
 */
final class AxisSweep implements Sweep {
    private final ChannelBlocks blocks;
    private final int common;
    private final Workers workers;
    private final Arena arena;
    private final Block[] courses;

    /** Places × common axes. */
    private final Block axes;

    /** One thread's room for a block of each open view, for its axes there, and for its images. */
    private record Room(Arena arena, double[] buffer, Block[] values, Block[] axes, Block[] images) {}

    /** Takes each view's time courses, of which the first {@code common} are for the common axes. */
    AxisSweep(ChannelBlocks blocks, List<Matrix> courses, int common, boolean single, Workers workers) {
        this.blocks = blocks;
        this.common = common;
        this.workers = workers;
        arena = new Arena(single);
        try {
            this.courses = courses.stream().map(arena::copyOf).toArray(Block[]::new);
            axes = arena.block(common > 0 ? blocks.layout().places() : 1, Math.max(1, common));
        } catch (RuntimeException | Error e) {
            arena.close();
            throw e;
        }
    }

    @Override
    public List<Matrix> images(String stage) {
        int m = courses.length;
        if (common > 0 && fitTogether()) {
            return images(stage, IntStream.range(0, m).toArray(), true);
        }
        for (int i = 0; common > 0 && i < m; i++) {
            workers.report(stage, i, 2L * m);
            addToAxes(i);
        }
        List<Matrix> images = new ArrayList<>();
        for (int i = 0; i < m; i++) {
            workers.report(stage, m + i, 2L * m);
            images.add(imagesOf(i));
        }
        workers.report(stage, 2L * m, 2L * m);
        return images;
    }

    /** Returns what one view adds to Q, if no other has added to it yet. */
    Matrix axesOf(int view) {
        addToAxes(view);
        return Arena.read(axes);
    }

    /** Takes Q as it was added up elsewhere, and returns this sweep. */
    AxisSweep withAxes(Matrix sum) {
        if (common > 0) {
            axes.write(sum.data(), 0);
        }
        return this;
    }

    /** Returns one view's images, once Q is complete. */
    Matrix imagesOf(int view) {
        return images("", new int[] {view}, false).get(0);
    }

    @Override
    public void onChannels(String stage, IntFunction<Weights> weights, ObjIntConsumer<Matrix[]> result) {
        for (int i = 0; i < courses.length; i++) {
            workers.report(stage, i, courses.length);
            result.accept(onChannels(i, weights.apply(i)), i);
        }
        workers.report(stage, courses.length, courses.length);
    }

    Matrix[] onChannels(int index, Weights request) {
        int p = request.onCommon().rows();
        Matrix[] found = new Matrix[3];
        Arrays.setAll(found, k -> new Matrix(p, blocks.layout().channels(index)));
        try (Arena scratch = arena.sibling();
                ViewReader reader = blocks.views().get(index).source().open()) {
            Block inTime = scratch.copyOf(request.courses());
            Block weights = scratch.copyOf(request.onCommon());
            PerThread<double[]> buffers = new PerThread<>(workers, blocks::newBuffer);
            PerThread<Block> rooms = new PerThread<>(workers, () -> scratch.block(blocks.height(), blocks.samples()));
            PerThread<Block> products = new PerThread<>(workers, () -> scratch.block(blocks.height(), 3 * p));
            workers.forEach("", blocks.count(), (block, slot) -> {
                if (blocks.channels(index, block).length > 0) {
                    Block product = products.get(slot).rows(0, blocks.height(block));
                    Blas.multiply(
                            blocks.read(index, reader, block, buffers.get(slot), rooms.get(slot)),
                            inTime.transposed(),
                            product);
                    if (common > 0) {
                        Blas.gemm(1, axes(block), weights.transposed(), 1, product.columns(0, p));
                    }
                    scatter(Arena.read(product), index, block, found);
                }
            });
        }
        return found;
    }

    /** Copies a block's rows of the three products to their channels' columns. */
    private void scatter(Matrix product, int view, int block, Matrix[] found) {
        int p = found[0].rows();
        int[] channels = blocks.channels(view, block);
        int[] rows = Arrays.stream(channels)
                .map(channel -> blocks.row(view, channel))
                .toArray();
        for (int column = 0; column < product.columns(); column++) {
            for (int k = 0; k < channels.length; k++) {
                found[column / p].set(column % p, channels[k], product.get(rows[k], column));
            }
        }
    }

    /** Returns a block's rows of Q. */
    private Block axes(int block) {
        return axes.rows(block * blocks.height(), blocks.height(block));
    }

    private boolean fitTogether() {
        long held = blocks.views().stream()
                .mapToLong(view -> view.source().bytesWhileOpen())
                .sum();
        long rows = Arrays.stream(courses).mapToLong(Block::rows).sum();
        long threads = Math.min(workers.threads(), ChannelBlocks.TASKS);
        long heap = (threads + 2) * rows * blocks.samples() * Double.BYTES;
        long rooms = threads
                * (rows + (long) courses.length * blocks.height())
                * blocks.samples()
                * (arena.single() ? Float.BYTES : Double.BYTES);
        return rows * blocks.samples() < Integer.MAX_VALUE / 2
                && heap < Runtime.getRuntime().maxMemory() / 4
                && Memory.holds(4 * held + heap + rooms, workers.resources());
    }

    private void addToAxes(int view) {
        try (ViewReader reader = blocks.views().get(view).source().open();
                PerThread<Room> rooms = rooms(new int[] {view})) {
            workers.forEach("", blocks.count(), (block, slot) -> {
                if (blocks.channels(view, block).length > 0) {
                    multiply(view, reader, block, rooms.get(slot), 0, true);
                }
            });
        }
    }

    private List<Matrix> images(String stage, int[] views, boolean addToAxes) {
        int[] starts = new int[views.length + 1];
        for (int k = 0; k < views.length; k++) {
            starts[k + 1] = starts[k] + Math.multiplyExact(courses[views[k]].rows(), blocks.samples());
        }
        try (Owner owner = new Owner()) {
            List<ViewReader> readers = Arrays.stream(views)
                    .mapToObj(i -> owner.own(blocks.views().get(i).source().open()))
                    .toList();
            PerThread<Room> rooms = owner.own(rooms(views));
            int tasks = Math.min(ChannelBlocks.TASKS, blocks.count());
            double[] total = workers.sum(stage, tasks, starts[views.length], (partial, task, slot) -> {
                Room room = rooms.get(slot);
                Arrays.stream(room.images).forEach(image -> Elementwise.scale(0, image));
                // Tasks take turns, since a view with channels of its own has them in neighbouring blocks.
                for (int block = task; block < blocks.count(); block += tasks) {
                    addBlock(views, readers, block, room, addToAxes);
                }
                for (int k = 0; k < views.length; k++) {
                    room.images[k].read(partial, starts[k]);
                }
            });
            return IntStream.range(0, views.length)
                    .mapToObj(k -> new Matrix(
                            courses[views[k]].rows(),
                            blocks.samples(),
                            Arrays.copyOfRange(total, starts[k], starts[k + 1])))
                    .toList();
        }
    }

    private void addBlock(int[] views, List<ViewReader> readers, int block, Room room, boolean addToAxes) {
        int[] present = IntStream.range(0, views.length)
                .filter(k -> blocks.channels(views[k], block).length > 0)
                .toArray();
        for (int k : present) {
            multiply(views[k], readers.get(k), block, room, k, addToAxes);
        }
        for (int k : present) {
            Block own = room.axes[k].rows(0, blocks.height(block));
            if (common > 0) {
                Elementwise.copy(axes(block), own.columns(0, common));
            }
            Blas.gemm(1, own.transposed(), room.values[k].rows(0, own.rows()), 1, room.images[k]);
        }
    }

    /** Reads a view's block into its place in the room, and multiplies it by the view's time courses. */
    private void multiply(int view, ViewReader reader, int block, Room room, int place, boolean addToAxes) {
        workers.checkCancelled();
        Block values = blocks.read(view, reader, block, room.buffer, room.values[place]);
        Block product = room.axes[place].rows(0, values.rows());
        Blas.multiply(values, courses[view].transposed(), product);
        if (addToAxes) {
            for (int row : blocks.untiedRows(block)) {
                Elementwise.scale(0, product.rows(row, 1).columns(0, common));
            }
            Elementwise.add(1, product.columns(0, common), axes(block));
        }
    }

    private PerThread<Room> rooms(int[] views) {
        return new PerThread<>(workers, () -> room(views), room -> room.arena.close());
    }

    private Room room(int[] views) {
        int count = views.length;
        Room room = new Room(arena.sibling(), blocks.newBuffer(), new Block[count], new Block[count], new Block[count]);
        try {
            for (int k = 0; k < count; k++) {
                room.values[k] = room.arena.block(blocks.height(), blocks.samples());
                room.axes[k] = room.arena.block(blocks.height(), courses[views[k]].rows());
                room.images[k] = room.arena.block(courses[views[k]].rows(), blocks.samples());
            }
            return room;
        } catch (RuntimeException | Error e) {
            room.arena.close();
            throw e;
        }
    }

    @Override
    public void close() {
        arena.close();
    }
}
