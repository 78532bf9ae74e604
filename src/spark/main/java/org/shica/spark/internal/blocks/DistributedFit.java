package org.shica.spark.internal.blocks;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.shica.Density;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.Resources;
import org.shica.SharedModel;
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
public record DistributedFit(Cluster cluster, Settings settings, Workers workers, Stopwatch clock) {
    /** Starts the clock. */
    public static DistributedFit start(JavaSparkContext spark, Settings given, Resources driver) {
        Settings settings = supported(given);
        return new DistributedFit(new Cluster(spark), settings, new Workers(driver), new Stopwatch());
    }

    /** Returns the settings as their method will use them, and refuses those that need the samples on one machine. */
    public static Settings supported(Settings given) {
        Settings settings = Fit.resolved(given);
        Fit.refuseLocalOptions(settings);
        refuseIf(settings.allowMissing(), "--allow-missing");
        refuseIf(settings.reduction() == Reduction.SRM, "SRM");
        refuseIf(settings.density() == Density.ADAPTIVE, "--density adaptive");
        return settings;
    }

    /** Hands whitened tiles to the executors' cache. The caller closes the result. */
    public DistributedData cache(JavaRDD<Tile> whitened, Reduced reduced) {
        return new DistributedData(cluster, whitened, reduced, clock);
    }

    /** Runs the engine's optimiser here, and its passes on the executors. */
    public SharedModel optimise(DistributedData data) {
        return optimise(data.checked(), data);
    }

    /** Runs the engine's optimiser on any reduced data. */
    public SharedModel optimise(Reduced reduced, ReducedData data) {
        FitContext context = new FitContext(settings, reduced.views(), workers, clock, null);
        cluster.reportTo(context);
        return Fit.of(reduced, data, context);
    }

    private static void refuseIf(boolean given, String option) {
        if (given) {
            throw new InvalidInputException(
                    option + " needs all the samples on one machine, so Spark does not offer it."
                            + " Leave it out, or use `shica fit`, which streams studies that are larger than memory.");
        }
    }
}
