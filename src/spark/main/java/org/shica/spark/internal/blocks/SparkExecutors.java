package org.shica.spark.internal.blocks;

import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.RemoteBlocks;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.Payload;

/** Spark's executors, as the engine uses them in one fit. */
public record SparkExecutors(Cluster cluster) implements Executors {
    public SparkExecutors(JavaSparkContext spark) {
        this(new Cluster(spark));
    }

    @Override
    public <T> List<T> each(List<Task<T>> tasks) {
        return cluster.each(tasks);
    }

    @Override
    public <T> T sum(List<Task<T>> tasks, RemoteBlocks.Merge<T> merge, long size) {
        return cluster.sum(
                cluster.distribute(tasks),
                (index, only, workers) -> only.next().open().run(workers),
                merge,
                size);
    }

    @Override
    public <T> Shared<T> share(T value, Owner owner) {
        Broadcast<Payload<T>> shared = cluster.spark().broadcast(Payload.of(value));
        owner.own((AutoCloseable) shared::destroy);
        return () -> shared.value().open();
    }

    @Override
    public RemoteBlocks stack(List<Band> bands, long samples, boolean single) {
        return new DistributedData(cluster, Regrouping.tiles(cluster, bands, samples, single), samples);
    }

    @Override
    public List<Machine> machines() {
        return cluster.machines();
    }
}
