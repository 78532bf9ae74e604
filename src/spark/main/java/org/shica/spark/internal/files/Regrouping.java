package org.shica.spark.internal.files;

import static org.shica.internal.backend.RemoteBlocks.TILE;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.shica.ViewReader;
import org.shica.internal.clean.ViewPipeline;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Owner;
import org.shica.internal.runtime.Workers;
import org.shica.spark.internal.blocks.LazyIterators;
import org.shica.spark.internal.blocks.Tile;
import org.shica.spark.internal.blocks.TileBlock;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.KeyRanges;
import org.shica.spark.internal.cluster.Natives;
import scala.Tuple2;

/**
 * Turns files, each of one view at all times, into blocks, each of all views at some times. A task whitens a view and
 * cuts it into pieces, and one shuffle sorts the pieces by block and then by view.
 *
 * @param length the samples of a block
 */
record Regrouping(int views, int components, long samples, int length) implements Serializable {
    private static final long PARTITION_DOUBLES = 1 << 25;

    private record Source(int position, ViewFiles files, ViewPipeline pipeline) implements Serializable {}

    /** Returns the whitened tiles, in the order of time. */
    static JavaRDD<Tile> tiles(Cluster cluster, List<ViewFiles> files, Reduced reduced) {
        List<Source> sources = new ArrayList<>();
        for (ViewReduction view : reduced.views()) {
            sources.add(new Source(sources.size(), files.get(view.inputIndex()), view.pipeline()));
        }
        int rows = sources.size() * reduced.components();
        long samples = reduced.samples();
        int cores = cluster.spark().defaultParallelism();
        long partitions = cores * pieces(samples * rows, cores * PARTITION_DOUBLES);
        long perPartition = pieces(samples, partitions);
        long blocksEach = pieces(perPartition, TileBlock.length(rows));
        int length = (int) pieces(perPartition, blocksEach * TILE) * TILE;
        Regrouping plan = new Regrouping(sources.size(), reduced.components(), samples, length);
        return cluster.distribute(sources)
                .flatMapToPair(source -> plan.cut(source.open()))
                .repartitionAndSortWithinPartitions(
                        new KeyRanges(pieces(samples, length) * plan.views, blocksEach * plan.views))
                .values()
                .mapPartitions(sorted -> LazyIterators.batches(sorted::hasNext, () -> plan.join(sorted)));
    }

    private Iterator<Tuple2<Long, double[]>> cut(Source source) {
        Workers workers = Natives.forTask();
        Owner owner = new Owner();
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> owner.close());
        ViewReader reader = owner.own(source.files.open(owner).open());
        return LongStream.range(0, pieces(samples, length))
                .mapToObj(index -> {
                    int count = (int) Math.min(length, samples - index * length);
                    TileBlock whitened = TileBlock.zeros(components, count);
                    whitened.fill(0, source.pipeline, reader, index * length, workers);
                    double[] piece = new double[components * count];
                    whitened.read(0, count, piece, count);
                    return new Tuple2<>(index * views + source.position, piece);
                })
                .iterator();
    }

    private Iterator<Tile> join(Iterator<double[]> sorted) {
        double[] first = sorted.next();
        int count = first.length / components;
        TileBlock block = TileBlock.zeros(views * components, count);
        for (int i = 0; i < views; i++) {
            block.write(i * components, components, 0, count, i == 0 ? first : sorted.next(), count);
        }
        return block.parts().iterator();
    }

    private static long pieces(long total, long each) {
        return (total + each - 1) / each;
    }
}
