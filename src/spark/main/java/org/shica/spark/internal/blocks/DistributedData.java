package org.shica.spark.internal.blocks;

import java.io.Serializable;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.shica.InvalidInputException;
import org.shica.internal.data.Presence;
import org.shica.internal.fit.Duplicates;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.moments.Moments;
import org.shica.internal.pass.FusedPass;
import org.shica.internal.pass.PassMeans;
import org.shica.internal.pass.Response;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Reducer;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.whitened.LocalData;
import org.shica.internal.whitened.ReducedData;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.Payload;

/**
 * Whitened views on the executors. The first pass makes and caches the tiles; Spark spills those that do not fit, and
 * makes lost ones again.
 */
public final class DistributedData implements ReducedData, AutoCloseable {
    private static final int PROBE_SAMPLES = 32;

    private final Cluster cluster;
    private final JavaRDD<Tile> tiles;
    private final JavaRDD<Block> blocks;
    private final Reduced reduced;
    private final Moments moments;
    private int passes;

    private record Sums(double[] values, long samples) implements Serializable {
        Sums plus(Sums later) {
            Vectors.addScaled(values, 1, later.values);
            return new Sums(values, samples + later.samples);
        }
    }

    public DistributedData(Cluster cluster, JavaRDD<Tile> whitened, Reduced reduced, Stopwatch clock) {
        this.cluster = cluster;
        this.reduced = reduced;
        tiles = whitened.setName("shica: whitened views").persist(StorageLevel.MEMORY_AND_DISK());
        blocks = tiles.mapPartitions(Block::gather);
        moments = new DistributedMoments(this, reduced, clock);
    }

    public JavaRDD<Block> blocks() {
        return blocks;
    }

    /** Returns the reduction, with the covariance unless the views are many, and refuses a view given twice. */
    Reduced checked() {
        if (reduced.covariance() != null || reduced.views().size() < Reducer.MANY_VIEWS) {
            return new Reduced(reduced.views(), reduced.inputViews(), moments.dense(), reduced.findings());
        }
        JavaRDD<Payload<Matrix>> heads = blocks.map(block -> Payload.of(block.head(PROBE_SAMPLES)));
        Duplicates.refuse(reduced.views(), Cluster.run(heads::first).open());
        return reduced;
    }

    @Override
    public PassMeans run(Matrix operator, Response response) {
        double[] sums = sum(operator.data().length, (block, workers) -> {
            try (FusedPass pass =
                    new FusedPass(() -> block, block.rows(), block.samples(), Kernels.active(), workers)) {
                return pass.sums(operator, response);
            }
        });
        return PassMeans.of(sums, operator, samples());
    }

    /** Makes one pass, and adds up about {@code length} values from each block. */
    double[] sum(long length, Cluster.Work<Block, double[]> work) {
        passes++;
        Sums total = cluster.sum(
                blocks, (block, workers) -> new Sums(work.apply(block, workers), block.samples()), Sums::plus, length);
        if (total.samples != samples()) {
            throw new InvalidInputException("The data had " + samples() + " rows when they were first read, and now"
                    + " have " + total.samples + ". They must not change during a fit: write them to a table first.");
        }
        return total.values;
    }

    @Override
    public long samples() {
        return reduced.samples();
    }

    @Override
    public Presence presence() {
        return Presence.complete(views(), samples());
    }

    @Override
    public Moments moments() {
        return moments;
    }

    @Override
    public double passes() {
        return passes;
    }

    @Override
    public String storage() {
        return "executors";
    }

    @Override
    public Optional<LocalData> local() {
        return Optional.empty();
    }

    @Override
    public void close() {
        tiles.unpersist(false);
    }
}
