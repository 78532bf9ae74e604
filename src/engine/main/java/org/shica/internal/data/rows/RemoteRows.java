package org.shica.internal.data.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Precision;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.FusedPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.Response;

/** Rows that stay on a cluster's executors, each of which works on its own parts of them. */
public final class RemoteRows implements StackedRows {
    /** A part is this many of the usual blocks, since its sums may have millions of entries to set up and add. */
    private static final int BLOCKS_PER_PART = 12;

    private final RemoteBlocks blocks;
    private final int height;
    private final Stretches stretches;

    private record Columns(long first, Matrix values) implements Serializable {}

    /** A response that counts samples from the start of the whole, for a pass that counts them from that of a part. */
    private record Shifted(Response whole, long shift) implements Response {
        @Override
        public int sums() {
            return whole.sums();
        }

        @Override
        public void apply(
                Kernels kernels, double[] rows, long first, int count, KernelScratch scratch, double[] sums, int at) {
            whole.apply(kernels, rows, first + shift, count, scratch, sums, at);
        }
    }

    public RemoteRows(RemoteBlocks blocks, int height, long samples) {
        this(blocks, height, Stretches.of(0, samples));
    }

    private RemoteRows(RemoteBlocks blocks, int height, Stretches stretches) {
        this.blocks = blocks;
        this.height = height;
        this.stretches = stretches;
    }

    @Override
    public int height() {
        return height;
    }

    @Override
    public long samples() {
        return stretches.samples();
    }

    @Override
    public Matrix[] sum(long size, Work<Matrix[]> work) {
        return reduce(size, work, (earlier, later) -> {
            for (int k = 0; k < earlier.length; k++) {
                Vectors.addScaled(earlier[k].data(), 1, later[k].data());
            }
            return earlier;
        });
    }

    @Override
    public Matrix columns(int rows, Work<Matrix> work) {
        List<Columns> parts = this.<List<Columns>>reduce(
                1,
                (part, first) -> new ArrayList<>(List.of(new Columns(first, work.apply(part, first)))),
                (earlier, later) -> {
                    earlier.addAll(later);
                    return earlier;
                });
        Matrix joined = new Matrix(rows, Math.toIntExact(samples()));
        parts.forEach(part -> joined.setBlock(0, (int) part.first, part.values));
        return joined;
    }

    @Override
    public DataPass pass(Precision precision, Owner owner) {
        return (operator, response) -> {
            Matrix[] sums = sum(operator.data().length, (part, first) -> {
                try (FusedPass pass = part.fusedPass(precision)) {
                    double[] values = pass.sumsOfPart(operator, new Shifted(response, first));
                    return new Matrix[] {new Matrix(1, values.length, values)};
                }
            });
            return PassMeans.of(sums[0].data(), operator, samples());
        };
    }

    @Override
    public RemoteRows blocks(long[] starts, int length) {
        return spans(starts, Arrays.stream(starts).map(start -> start + length).toArray());
    }

    /** Returns the samples from each start up to each end, joined in the order given. */
    public RemoteRows spans(long[] starts, long[] ends) {
        return new RemoteRows(
                blocks,
                height,
                stretches.select(Stretches.of(IntStream.range(0, starts.length)
                        .mapToObj(k -> new Span(starts[k], ends[k]))
                        .toList())));
    }

    /** A block that holds none of the stretches gives an empty list, and any other a list of one. */
    private <T> T reduce(long size, Work<T> work, RemoteBlocks.Merge<T> merge) {
        Stretches wanted = stretches;
        RemoteBlocks.Merge<List<T>> both = (earlier, later) -> earlier.isEmpty()
                ? later
                : later.isEmpty() ? earlier : List.of(merge.apply(earlier.get(0), later.get(0)));
        RemoteBlocks.Work<List<T>> eachPart = (first, tiles, workers) -> {
            List<T> total = List.of();
            for (long origin = first; tiles.hasNext(); ) {
                TileBlock block = TileBlock.next(tiles, BLOCKS_PER_PART);
                for (BlockPart part : BlockPart.of(block, origin, wanted)) {
                    LocalRows rows = new LocalRows(() -> part, block.rows(), part.samples(), workers);
                    total = both.apply(total, List.of(work.apply(rows, part.position())));
                }
                origin += block.samples();
            }
            return total;
        };
        return blocks.reduce(
                        wanted.spans().stream().mapToLong(Span::from).min().orElseThrow(),
                        wanted.spans().stream().mapToLong(Span::to).max().orElseThrow(),
                        size,
                        eachPart,
                        both)
                .get(0);
    }
}
