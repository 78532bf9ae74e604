package org.shica.spark.internal.blocks;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.ViewSource;
import org.shica.internal.fit.Fit;
import org.shica.internal.method.FitContext;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Workers;
import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.ReducedData;
import org.shica.spark.internal.cluster.Cluster;

/**
 * One fit on a cluster, whatever its data are read from.
 *
 * @param workers the driver's
 */
public record DistributedFit(
        Cluster cluster,
        Settings settings,
        Workers workers,
        Stopwatch clock,
        @Nullable Path checkpoint) {
    /** Starts the clock. */
    public static DistributedFit start(JavaSparkContext spark, Shica method) {
        return new DistributedFit(
                new Cluster(spark),
                supported(Settings.of(method.options())),
                new Workers(method.resources()),
                new Stopwatch(),
                method.checkpoint().orElse(null));
    }

    /** Returns the settings as their method will use them, and refuses those that need the samples on one machine. */
    public static Settings supported(Settings given) {
        return Fit.remote(given, Set.of(Option.Need.LOCAL_SAMPLES, Option.Need.MISSING_SAMPLES));
    }

    /** Hands whitened tiles to the executors' cache. The caller closes the result. */
    public DistributedData cache(JavaRDD<Tile> whitened, Reduced reduced) {
        return new DistributedData(cluster, whitened, reduced, clock);
    }

    /** Runs the engine's optimiser here, and its passes on the executors. */
    public SharedModel optimise(DistributedData data, List<ViewSource> inputs) {
        return optimise(data.checked(), data, inputs);
    }

    /** Runs the engine's optimiser on any reduced data. */
    public SharedModel optimise(Reduced reduced, ReducedData data, List<ViewSource> inputs) {
        FitContext context = new FitContext(settings, reduced, workers, clock, checkpoint);
        cluster.reportTo(context);
        return Fit.of(reduced, data, inputs, context);
    }
}
