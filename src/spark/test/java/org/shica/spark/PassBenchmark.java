package org.shica.spark;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.shica.Resources;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.kernel.Prior;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.pass.PosteriorResponse;
import org.shica.internal.pass.Response;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Reducer;
import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.LocalData;
import org.shica.internal.whitened.ReducedData;
import org.shica.simulation.Simulation;
import org.shica.spark.internal.blocks.Block;
import org.shica.spark.internal.blocks.DistributedData;
import org.shica.spark.internal.blocks.DistributedFit;
import org.shica.spark.internal.blocks.Lazy;
import org.shica.spark.internal.blocks.Tile;
import org.shica.spark.internal.blocks.Whitener;
import org.shica.spark.internal.cluster.Natives;
import org.shica.spark.internal.cluster.Parcel;

/** Times ShICA-ML's pass over the same samples in the local engine and on Spark, in turns. Run by the script benchmark. */
public final class PassBenchmark {
    private static final int WARM_UP = 10;
    private static final int TIMED = 21;

    private PassBenchmark() {}

    /** Takes cases of the form views,components,samples,partitions. */
    public static void main(String[] cases) {
        try (JavaSparkContext spark = new JavaSparkContext()) {
            for (String shape : cases) {
                int[] size = Arrays.stream(shape.split(",", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray();
                measure(spark, size[0], size[1], size[2], size[3]);
            }
        }
    }

    private static void measure(JavaSparkContext spark, int m, int p, int n, int partitions) {
        Settings settings = Settings.DEFAULTS.with("components", Integer.toString(p));
        DistributedFit fit = DistributedFit.start(spark, settings, Resources.defaults());
        List<ViewSource> views = Simulation.laplace(m, p, n, 0).views().sources();
        Reduced reduced = Reducer.reduce(views, settings, false, fit.workers());
        try (LocalData local = LocalData.of(reduced, views, fit.workers(), fit.clock());
                DistributedData spread = fit.cache(simulate(spark, reduced, partitions), reduced)) {
            Matrix operator = Matrix.of(p, m * p, (a, j) -> j % p == a ? 1 : 0.01);
            Response response = new PosteriorResponse(
                    Collections.nCopies(p, Prior.PAPER), Matrix.of(m, p, (i, a) -> 1), local.presence());
            double[] here = new double[WARM_UP + TIMED];
            double[] there = new double[here.length];
            for (int k = 0; k < here.length; k++) {
                here[k] = seconds(local, operator, response);
                there[k] = seconds(spread, operator, response);
            }
            System.out.printf(
                    Locale.ROOT,
                    "(%d, %d, %d), %d partitions, %s: local (%s, %d threads) %s, Spark %s, ratio of medians %.2f%n",
                    m,
                    p,
                    n,
                    partitions,
                    spark.master(),
                    local.storage(),
                    fit.workers().threads(),
                    summary(here),
                    summary(there),
                    timed(there)[TIMED / 2] / timed(here)[TIMED / 2]);
        }
    }

    /** Each task makes its own stretch of the simulation. */
    private static JavaRDD<Tile> simulate(JavaSparkContext spark, Reduced reduced, int partitions) {
        int m = reduced.views().size();
        int p = reduced.components();
        long n = reduced.samples();
        Broadcast<Parcel<List<Whitener>>> shared = spark.broadcast(
                Parcel.of(reduced.views().stream().map(Whitener::of).toList()));
        return spark.parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
                .flatMap(part -> {
                    List<Whitener> whiteners = shared.value().open();
                    List<ViewReader> views = Simulation.laplace(m, p, n, 0).views().sources().stream()
                            .map(ViewSource::open)
                            .toList();
                    long[] next = {n * part / partitions};
                    long end = n * (part + 1) / partitions;
                    return Lazy.batches(() -> next[0] < end, () -> {
                        Block block = Block.zeros(m * p, (int) Math.min(Block.length(m * p), end - next[0]));
                        for (int i = 0; i < m; i++) {
                            whiteners.get(i).fill(block, i * p, views.get(i), next[0], Natives.forTask());
                        }
                        next[0] += block.samples();
                        return block.tiles().iterator();
                    });
                });
    }

    private static double seconds(ReducedData data, Matrix operator, Response response) {
        long start = System.nanoTime();
        data.run(operator, response);
        return (System.nanoTime() - start) / 1e9;
    }

    private static double[] timed(double[] seconds) {
        return Arrays.stream(seconds).skip(WARM_UP).sorted().toArray();
    }

    private static String summary(double[] seconds) {
        double[] sorted = timed(seconds);
        return String.format(Locale.ROOT, "%.4f s (%.4f to %.4f)", sorted[TIMED / 2], sorted[0], sorted[TIMED - 1]);
    }
}
