package org.shica.internal.fit.backend;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shica.Precision;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.FusedPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.BlockSum;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.data.rows.StackedRows;

/** Some stretches of rows that stay on a cluster's machines, each of which works on its own parts of them. */
public record RemoteRows(RemoteBlocks blocks, int height, Stretches stretches) implements StackedRows {
    /** A part is this many of the usual blocks, since its sums may have millions of entries to set up and add. */
    private static final int BLOCKS_PER_PART = 12;

    /** From this many samples on, a stretch gets a part that starts with a tile, whose tiles then need no shifting. */
    private static final int MIN_ALIGNED = 4 * TILE;

    /** Work on consecutive samples, given the position of the first in the whole. */
    private interface Work<T> extends Serializable {
        T apply(LocalRows part, long first, Workers workers);
    }

    private record Outputs(long first, Matrix[] values) implements Serializable {}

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

    @Override
    public long samples() {
        return stretches.samples();
    }

    @Override
    public String storage() {
        return "executors";
    }

    @Override
    public RemoteRows select(Stretches ofThese) {
        return new RemoteRows(blocks, height, stretches.select(ofThese));
    }

    @Override
    public Matrix sum(BlockSum terms, Matrix factor, boolean single, Workers unused) {
        return new Matrix(
                terms.rows(),
                terms.columns(),
                sum(
                        (long) terms.rows() * terms.columns(),
                        (part, first, workers) ->
                                part.sum(terms, factor, single, workers).data()));
    }

    @Override
    public void addTo(Block sum, BlockSum terms, Block factor, Workers workers) {
        sum.write(
                sum(terms, Matrix.of(factor), sum.single(), workers)
                        .plus(1, Matrix.of(sum))
                        .data(),
                0);
    }

    @Override
    public Matrix[] times(List<Filter> filters, boolean single, Workers unused) {
        List<Outputs> parts = this.<List<Outputs>>reduce(
                1,
                (part, first, workers) ->
                        new ArrayList<>(List.of(new Outputs(first, part.times(filters, single, workers)))),
                (earlier, later) -> {
                    earlier.addAll(later);
                    return earlier;
                });
        Matrix[] joined = new Matrix[filters.size()];
        for (int k = 0; k < joined.length; k++) {
            joined[k] = new Matrix(filters.get(k).operator().rows(), Math.toIntExact(samples()));
            for (Outputs part : parts) {
                joined[k].setBlock(0, (int) part.first, part.values[k]);
            }
        }
        return joined;
    }

    @Override
    public DataPass pass(Precision precision, Owner owner, Workers unused) {
        return (operator, response) -> PassMeans.of(
                sum(operator.data().length, (part, first, workers) -> {
                    try (FusedPass pass = part.fusedPass(precision, workers)) {
                        return pass.sumsOfPart(operator, new Shifted(response, first));
                    }
                }),
                operator,
                samples());
    }

    private double[] sum(long size, Work<double[]> work) {
        return reduce(size, work, (earlier, later) -> {
            Vectors.addScaled(earlier, 1, later);
            return earlier;
        });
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
                LocalRows rows = new LocalRows(block, block.rows(), block.samples(), "");
                for (Map.Entry<Long, List<Span>> part :
                        parts(wanted, origin, block.samples()).entrySet()) {
                    T result = work.apply(rows.select(Stretches.of(part.getValue())), part.getKey(), workers);
                    total = both.apply(total, List.of(result));
                }
                origin += block.samples();
            }
            return total;
        };
        List<Span> spans = wanted.spans();
        return blocks.reduce(
                        spans.stream().mapToLong(Span::from).min().orElseThrow(),
                        spans.stream().mapToLong(Span::to).max().orElseThrow(),
                        size,
                        eachPart,
                        both)
                .get(0);
    }

    /** Returns all that a block holds of some stretches, in few parts: the spans of each, by its position in the whole. */
    private static Map<Long, List<Span>> parts(Stretches stretches, long origin, int samples) {
        TreeMap<Long, List<Span>> parts = new TreeMap<>();
        long passed = 0;
        long end = -1;
        for (Span span : stretches.spans()) {
            long from = Math.max(0, span.from() - origin);
            long to = Math.min(samples, span.to() - origin);
            long position = passed + origin + from - span.from();
            long aligned = to - from < MIN_ALIGNED ? to : from + Math.floorMod(-from, TILE);
            if (from < aligned) {
                parts.computeIfAbsent(position == end ? parts.lastKey() : position, key -> new ArrayList<>())
                        .add(new Span(from, aligned));
            }
            if (aligned < to) {
                parts.put(position + aligned - from, new ArrayList<>(List.of(new Span(aligned, to))));
            }
            end = from < to ? position + to - from : -1;
            passed += span.samples();
        }
        return parts;
    }
}
