package org.shica.spark;

import static org.shica.internal.fit.backend.TileBlock.TILE_SAMPLES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.storage.RDDInfo;
import org.shica.Precision;
import org.shica.Resources;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.fit.backend.RemoteRows;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;
import org.shica.simulation.Simulation;
import org.shica.spark.internal.blocks.DistributedData;
import org.shica.spark.internal.blocks.LazyIterators;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.Natives;

/** Times ShICA-ML's pass over the same samples in the local engine and on Spark. Run by the script benchmark. */
public final class PassBenchmark {
    private static final int WARM_UP = 6;
    private static final int TIMED = 15;
    /** Passes over more values than this are a third as many, since each takes seconds and is steadier. */
    private static final double MANY_VALUES = 5e8;

    private static final int PERIOD = 500;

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
        Settings settings = Settings.DEFAULTS.with(Settings.COMPONENTS, p).with(Settings.PRECISION, Precision.DOUBLE);

        List<ViewSource> views = simulation(m, p, n);
        Workers workers = new Workers(Resources.defaults());
        LocalExecutors local = new LocalExecutors(views, workers);
        Plan plan = Plan.of(local.infos(), settings, local.placement(), false);
        Reduced reduced = new PcaReducer().reduce(local, plan, workers);
        System.out.printf(Locale.ROOT, "(%d, %d, %d), %d partitions, %s%n", m, p, n, partitions, spark.master());
        double here;
        try (SampleData sampled = SampleData.of(reduced, local, plan.passes(), workers, new Stopwatch())) {
            here = time("local engine", sampled, () -> {});
        }
        SampleData.Keeper keeper = (single, owner) -> new RemoteRows(
                owner.own(new DistributedData(new Cluster(spark), simulate(spark, reduced, views, partitions), n)),
                m * p,
                Stretches.of(0, n));
        try (SampleData spread = SampleData.of(reduced, keeper, plan.passes(), workers, new Stopwatch())) {
            TaskTimes tasks = new TaskTimes();
            double there = time("Spark", spread, () -> spark.sc().addSparkListener(tasks));
            spark.sc().removeSparkListener(tasks);
            tasks.print();
            long spilled = Arrays.stream(spark.sc().getRDDStorageInfo())
                    .mapToLong(RDDInfo::diskSize)
                    .sum();
            System.out.printf(
                    Locale.ROOT, "  ratio %.2f, with %d MB of Spark's cache on disk%n", there / here, spilled >> 20);
        }
    }

    /** Where the executors' time goes. */
    private static final class TaskTimes extends SparkListener {
        private final LongSummaryStatistics whole = new LongSummaryStatistics();
        private long working;
        private long collecting;
        private long unpacking;

        @Override
        public synchronized void onTaskEnd(SparkListenerTaskEnd task) {
            whole.accept(task.taskInfo().duration());
            working += task.taskMetrics().executorRunTime();
            collecting += task.taskMetrics().jvmGCTime();
            unpacking += task.taskMetrics().executorDeserializeTime();
        }

        synchronized void print() {
            long tasks = whole.getCount();
            System.out.printf(
                    Locale.ROOT,
                    "  a task: %.0f ms, of which %d unpacking and %d working, with %d collecting garbage%n",
                    whole.getAverage(),
                    unpacking / tasks,
                    working / tasks,
                    collecting / tasks);
        }
    }

    /** Prints the seconds of a pass, and returns their median. */
    private static double time(String name, ReducedData data, Runnable whenWarm) {
        int p = data.components();
        Matrix operator = Matrix.of(p, data.views() * p, (a, j) -> j % p == a ? 1 : 0.01);
        Response response = new PosteriorResponse(
                Collections.nCopies(p, Prior.PAPER), Matrix.of(data.views(), p, (i, a) -> 1), data.presence());
        int share = (double) data.samples() * data.views() * p > MANY_VALUES ? 3 : 1;
        int warmUp = WARM_UP / share;
        int timed = TIMED / share;
        double[] seconds = new double[warmUp + timed];
        for (int k = 0; k < seconds.length; k++) {
            if (k == warmUp) {
                whenWarm.run();
            }
            long start = System.nanoTime();
            data.run(operator, response);
            seconds[k] = (System.nanoTime() - start) / 1e9;
        }
        double[] sorted = Arrays.stream(seconds).skip(warmUp).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "  %s (%s): %.4f s (%.4f to %.4f); the first pass, which fills the cache, %.1f s%n",
                name,
                data.storage(),
                sorted[timed / 2],
                sorted[0],
                sorted[timed - 1],
                seconds[0]);
        return sorted[timed / 2];
    }

    /** Repeats a short simulation, since drawing 10⁹ values takes far longer than the passes over them. */
    private static List<ViewSource> simulation(int m, int p, long n) {
        List<ViewSource> views = new ArrayList<>();
        for (double[][] period : Simulation.laplace(m, p, PERIOD, 0).arrays()) {
            views.add(new Repeated(ViewInfo.of("view " + views.size(), p, n), period));
        }
        return views;
    }

    private record Repeated(ViewInfo info, double[][] period) implements ViewSource {
        @Override
        public ViewReader open() {
            return (firstChannel, channels, first, samples, into, offset, stride) -> {
                for (int done = 0; done < samples; ) {
                    int skip = (int) ((first + done) % PERIOD);
                    int part = Math.min(PERIOD - skip, samples - done);
                    for (int c = 0; c < channels; c++) {
                        System.arraycopy(period[firstChannel + c], skip, into, offset + c * stride + done, part);
                    }
                    done += part;
                }
            };
        }
    }

    /** Each task repeats the whitened period over its own stretch. */
    private static JavaRDD<Tile> simulate(
            JavaSparkContext spark, Reduced reduced, List<ViewSource> views, int partitions) {
        int p = reduced.components();
        int rows = views.size() * p;
        long n = reduced.samples();
        Matrix period = new Matrix(rows, PERIOD);
        for (int i = 0; i < views.size(); i++) {
            Matrix own = new Matrix(p, PERIOD);
            reduced.views()
                    .get(i)
                    .pipeline()
                    .rows(views.get(i).open(), Natives.forTask())
                    .read(0, PERIOD, own.data(), PERIOD);
            period.setBlock(i * p, 0, own);
        }
        Broadcast<double[][]> shared = spark.broadcast(period.toArrays());
        return spark.parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
                .flatMap(part -> {
                    ViewReader whitened = new Repeated(ViewInfo.of("whitened", rows, n), shared.value()).open();
                    double[] values = new double[rows * TILE_SAMPLES];
                    long[] next = {n * part / partitions};
                    long end = n * (part + 1) / partitions;
                    return LazyIterators.iterator(() -> next[0] < end, () -> {
                        Tile tile = new Tile(rows, (int) Math.min(TILE_SAMPLES, end - next[0]), false);
                        whitened.read(0, rows, next[0], tile.samples(), values, 0, TILE_SAMPLES);
                        tile.write(0, rows, 0, tile.samples(), values, 0, TILE_SAMPLES);
                        next[0] += tile.samples();
                        return tile;
                    });
                });
    }
}
