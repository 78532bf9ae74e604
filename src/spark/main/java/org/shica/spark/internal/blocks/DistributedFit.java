package org.shica.spark.internal.blocks;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.ViewSource;
import org.shica.internal.backend.RemoteFit;
import org.shica.internal.reduce.Reduced;
import org.shica.spark.internal.cluster.Cluster;

/** One fit on a cluster, whatever its data are read from. */
public record DistributedFit(Cluster cluster, RemoteFit driver) {
    public static DistributedFit start(JavaSparkContext spark, Shica method) {
        RemoteFit driver = new RemoteFit(
                method.options(), method.resources(), method.checkpoint().orElse(null));
        return new DistributedFit(new Cluster(spark, driver), driver);
    }

    /** Hands whitened tiles to the executors' cache. The caller closes the result. */
    public DistributedData cache(JavaRDD<Tile> whitened, Reduced reduced) {
        return new DistributedData(cluster, whitened, reduced);
    }

    /** Runs the engine's optimiser here, and its passes on the executors. */
    public SharedModel optimise(DistributedData data, List<ViewSource> inputs) {
        return driver.fit(data.reduced(), data, inputs);
    }
}
