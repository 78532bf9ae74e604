package org.shica.spark.internal.blocks;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.storage.StorageLevel;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.fit.backend.RemoteBlocks;
import org.shica.spark.internal.cluster.Cluster;
import scala.Function1;

/** Tiles in the executors' cache, a block in each partition. Spark spills those that do not fit, and makes lost ones again. */
public final class DistributedData implements RemoteBlocks {
    private final Cluster cluster;
    private final JavaRDD<Tile> tiles;

    /** Each partition's first sample, and then the number of samples. */
    private final long[] starts;

    /** Fills the cache with tiles that are in the order of time, and should hold this many samples. */
    public DistributedData(Cluster cluster, JavaRDD<Tile> stacked, long samples) {
        this.cluster = cluster;
        tiles = stacked.setName("shica: stacked views").persist(StorageLevel.MEMORY_AND_DISK());
        try {
            List<Long> counts = Cluster.run(tiles.mapPartitions(
                    partition -> List.of(new Counted(partition).total()).iterator())::collect);
            starts = new long[counts.size() + 1];
            Arrays.setAll(starts, k -> k == 0 ? 0 : starts[k - 1] + counts.get(k - 1));
            requireUnchanged("The data", samples, starts[counts.size()]);
        } catch (Exception failure) {
            tiles.unpersist(false);
            throw failure;
        }
    }

    @Override
    public <T> T reduce(long from, long to, long size, Work<T> work, Merge<T> merge) {
        int[] wanted = IntStream.range(0, starts.length - 1)
                .filter(k -> starts[k] < to && starts[k + 1] > from && starts[k] < starts[k + 1])
                .toArray();
        long[] firsts = Arrays.stream(wanted).mapToLong(k -> starts[k]).toArray();
        long[] ends = Arrays.stream(wanted).mapToLong(k -> starts[k + 1]).toArray();
        JavaRDD<Tile> some = JavaRDD.fromRDD(
                PartitionPruningRDD.create(tiles.rdd(), (Function1<Object, Object> & Serializable)
                        k -> Arrays.binarySearch(wanted, (Integer) k) >= 0),
                tiles.classTag());
        return cluster.sum(
                some,
                (index, partition, workers) -> {
                    Counted counted = new Counted(partition);
                    T result = work.apply(firsts[index], counted, workers);
                    requireUnchanged("The data of a partition", ends[index] - firsts[index], counted.total());
                    return result;
                },
                merge,
                size);
    }

    @Override
    public void close() {
        tiles.unpersist(false);
    }

    private static void requireUnchanged(String what, long before, long now) {
        if (now != before) {
            throw new InvalidInputException(what + " had " + before + " rows when they were first read, and now have "
                    + now + ". They must not change during a fit: write them to a table first.");
        }
    }

    private static final class Counted implements Iterator<Tile> {
        private final Iterator<Tile> tiles;
        private long samples;

        Counted(Iterator<Tile> tiles) {
            this.tiles = tiles;
        }

        @Override
        public boolean hasNext() {
            return tiles.hasNext();
        }

        @Override
        public Tile next() {
            Tile tile = tiles.next();
            samples += tile.samples();
            return tile;
        }

        /** Reads on to the end, and returns the samples of all tiles. */
        long total() {
            while (hasNext()) {
                next();
            }
            return samples;
        }
    }
}
