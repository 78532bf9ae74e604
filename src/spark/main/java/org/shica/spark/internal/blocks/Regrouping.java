package org.shica.spark.internal.blocks;

import static org.shica.internal.stacked.TileBlock.TILE_SAMPLES;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.shica.internal.data.Samples;
import org.shica.internal.kernel.Tile;
import org.shica.internal.runtime.Owner;
import org.shica.internal.stacked.Executors.Band;
import org.shica.internal.stacked.TileBlock;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.KeyRanges;
import org.shica.spark.internal.cluster.Natives;
import scala.Tuple2;

/**
 * Turns bands, each of one view at all times, into blocks, each of all views at some times. A task reads a band and
 * cuts it into pieces, and one shuffle sorts the pieces by block and then by band.
 *
 * @param rows of all bands
 * @param length the samples of a block
 */
record Regrouping(int bands, int rows, long samples, int length, boolean single) implements Serializable {
    private static final long PARTITION_VALUES = 1 << 25;

    private record Placed(int position, Band band) implements Serializable {}

    /** Returns the tiles, in the order of time. */
    static JavaRDD<Tile> tiles(Cluster cluster, List<Band> bands, long samples, boolean single) {
        List<Placed> placed = new ArrayList<>();
        bands.forEach(band -> placed.add(new Placed(placed.size(), band)));
        int rows = bands.stream().mapToInt(Band::height).sum();
        int cores = cluster.spark().defaultParallelism();
        long partitions = cores * pieces(samples * rows, cores * PARTITION_VALUES);
        long perPartition = pieces(samples, partitions);
        long blocksEach = pieces(perPartition, TileBlock.length(rows));
        int length = (int) pieces(perPartition, blocksEach * TILE_SAMPLES) * TILE_SAMPLES;
        Regrouping plan = new Regrouping(bands.size(), rows, samples, length, single);
        return cluster.distribute(placed)
                .flatMapToPair(band -> plan.cut(band.open()))
                .repartitionAndSortWithinPartitions(
                        new KeyRanges(pieces(samples, length) * plan.bands, blocksEach * plan.bands))
                .values()
                .mapPartitions(sorted -> LazyIterators.batches(sorted::hasNext, () -> plan.join(sorted)));
    }

    private Iterator<Tuple2<Long, Tile[]>> cut(Placed placed) {
        Owner owner = new Owner();
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> owner.close());
        Samples source = placed.band.source().open(owner, Natives.forTask());
        int height = placed.band.height();
        return LongStream.range(0, pieces(samples, length))
                .mapToObj(index -> {
                    TileBlock piece = TileBlock.zeros(height, (int) Math.min(length, samples - index * length), single);
                    piece.fill(0, height, source, index * length);
                    return new Tuple2<>(
                            index * bands + placed.position, piece.parts().toArray(Tile[]::new));
                })
                .iterator();
    }

    private Iterator<Tile> join(Iterator<Tile[]> sorted) {
        TileBlock piece = new TileBlock(List.of(sorted.next()));
        TileBlock block = TileBlock.zeros(rows, piece.samples(), single);
        for (int row = 0; ; piece = new TileBlock(List.of(sorted.next()))) {
            block.fill(row, piece.rows(), piece, 0);
            row += piece.rows();
            if (row == rows) {
                return block.parts().iterator();
            }
        }
    }

    private static long pieces(long total, long each) {
        return (total + each - 1) / each;
    }
}
