package org.shica.spark.internal.blocks;

import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.fit.backend.RemoteBlocks;
import org.shica.internal.fit.backend.Scheduler;
import org.shica.spark.internal.cluster.Cluster;

/** Spark's executors, as the engine uses them in one fit. */
public record SparkScheduler(Cluster cluster) implements Scheduler {
    public SparkScheduler(JavaSparkContext spark) {
        this(new Cluster(spark));
    }

    @Override
    public <T> List<T> each(List<Task<T>> tasks) {
        return cluster.each(tasks);
    }

    @Override
    public RemoteBlocks stack(List<Band> bands, long samples, boolean single) {
        return new DistributedData(cluster, Regrouping.tiles(cluster, bands, samples, single), samples);
    }

    @Override
    public List<Executors.Machine> machines() {
        return cluster.machines();
    }
}
