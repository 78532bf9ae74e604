package org.shica.spark.internal.blocks;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.shica.InvalidInputException;
import org.shica.internal.backend.RemoteBlocks;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.reduce.Reduced;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.Payload;

/**
 * Whitened views on the executors. The first pass makes and caches the tiles; Spark spills those that do not fit, and
 * makes lost ones again.
 */
public final class DistributedData implements RemoteBlocks, AutoCloseable {

    private final Cluster cluster;
    private final JavaRDD<Tile> tiles;
    private final JavaRDD<TileBlock> blocks;
    private final Reduced reduced;

    private record Sums(double[] values, long samples) implements Serializable {
        Sums plus(Sums later) {
            Arrays.setAll(values, k -> values[k] + later.values[k]);
            return new Sums(values, samples + later.samples);
        }
    }

    public DistributedData(Cluster cluster, JavaRDD<Tile> whitened, Reduced reduced) {
        this.cluster = cluster;
        this.reduced = reduced;
        tiles = whitened.setName("shica: whitened views").persist(StorageLevel.MEMORY_AND_DISK());
        blocks = tiles.mapPartitions(TileBlock::gather);
    }

    public JavaRDD<TileBlock> blocks() {
        return blocks;
    }

    public Reduced reduced() {
        return reduced;
    }

    @Override
    public Matrix head(int samples) {
        JavaRDD<Payload<Matrix>> heads = blocks.map(block -> Payload.of(block.head(samples)));
        return Cluster.run(heads::first).open();
    }

    @Override
    public double[] sum(long length, Work work) {
        Sums total = cluster.sum(
                blocks, (block, workers) -> new Sums(work.apply(block, workers), block.samples()), Sums::plus, length);
        if (total.samples != reduced.samples()) {
            throw new InvalidInputException(
                    "The data had " + reduced.samples() + " rows when they were first read, and now" + " have "
                            + total.samples + ". They must not change during a fit: write them to a table first.");
        }
        return total.values;
    }

    @Override
    public void close() {
        tiles.unpersist(false);
    }
}
