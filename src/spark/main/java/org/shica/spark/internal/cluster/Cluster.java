package org.shica.spark.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.BlockManager;
import org.shica.BackendException;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors.Machine;
import org.shica.internal.fit.backend.RemoteBlocks.Merge;
import org.shica.internal.fit.backend.Scheduler.Task;
import scala.jdk.javaapi.CollectionConverters;

/** The executors of one fit. Threads of the driver may use it at once. */
public final class Cluster {
    private static final System.Logger LOG = System.getLogger("org.shica.spark");

    /** Larger work is broadcast. Spark would serialise it several times over as a closure, and warn of it at each pass. */
    private static final int MAX_CLOSURE_BYTES = 1 << 18;

    private final JavaSparkContext spark;
    private final Map<String, Machine> machines = new ConcurrentSkipListMap<>();

    /** Works on one partition, on an executor. */
    public interface Work<E, T> extends Serializable {
        T apply(int index, Iterator<E> partition, Workers workers);
    }

    /** A result, with the executors that made it. */
    private record Partial<T>(T value, Map<String, Machine> machines) implements Serializable {
        static <T> Partial<T> madeHere(T value) {
            Machine here = ExecutorReport.here();
            return new Partial<>(value, new TreeMap<>(Map.of(here.name(), here)));
        }

        Partial<T> plus(Partial<T> later, Merge<T> merge) {
            machines.putAll(later.machines);
            return new Partial<>(merge.apply(value, later.value), machines);
        }
    }

    public Cluster(JavaSparkContext spark) {
        this.spark = spark;
        Natives.load();
    }

    public JavaSparkContext spark() {
        return spark;
    }

    /** Returns how much all executors together can cache, or 0 if the driver is the only one. */
    public long cacheBytes() {
        BlockManager driver = SparkEnv.get().blockManager();
        return CollectionConverters.asJava(driver.master().getMemoryStatus()).entrySet().stream()
                .filter(machine -> !machine.getKey().isDriver())
                .mapToLong(machine -> (Long) machine.getValue()._1())
                .sum();
    }

    /** Returns the executors that have answered so far. */
    public List<Machine> machines() {
        return List.copyOf(machines.values());
    }

    /** Gives each piece of work a task of its own, and returns the results in order. */
    public <T> List<T> each(List<Task<T>> tasks) {
        JavaRDD<Payload<Partial<T>>> results = distribute(tasks)
                .map(task -> Payload.attempt(() -> Partial.madeHere(task.open().run(Natives.forTask()))));
        return run(results::collect).stream()
                .map(result -> receive(result.open()))
                .toList();
    }

    /** Gives each item a partition of its own. */
    public <E> JavaRDD<Payload<E>> distribute(List<E> items) {
        return spark.parallelize(new ArrayList<>(items.stream().map(Payload::of).toList()), items.size());
    }

    /**
     * Works on every partition, and merges the results in their order. There must be one.
     *
     * @param doubles about how many values a result holds
     */
    public <E, T> T sum(JavaRDD<E> items, Work<E, T> work, Merge<T> merge, long doubles) {
        Payload<Work<E, T>> packed = Payload.of(work);
        if (packed.size() <= MAX_CLOSURE_BYTES) {
            return sumSent(items, () -> packed, merge, doubles);
        }
        Broadcast<Payload<Work<E, T>>> shared = spark.broadcast(packed);
        try {
            return sumSent(items, shared::value, merge, doubles);
        } finally {
            shared.destroy();
        }
    }

    private <E, T> T sumSent(JavaRDD<E> items, Function0<Payload<Work<E, T>>> work, Merge<T> merge, long doubles) {
        JavaRDD<Payload<Partial<T>>> leaves = items.mapPartitionsWithIndex(
                (index, partition) -> {
                    Work<E, T> here = work.call().open();
                    return List.of(Payload.attempt(
                                    () -> Partial.madeHere(here.apply(index, partition, Natives.forTask()))))
                            .iterator();
                },
                false);
        Merge<Partial<T>> both = (earlier, later) -> earlier.plus(later, merge);
        return receive(run(() -> OrderedTree.reduce(leaves, both, OrderedTree.fanIn(doubles))));
    }

    /** Runs a Spark action, and throws a task's failure as itself if it is one that shica explains. */
    public static <T> T run(Supplier<T> action) {
        try {
            return action.get();
        } catch (Exception failure) {
            for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) {
                String message = String.valueOf(cause.getMessage());
                if (cause instanceof InvalidInputException) {
                    throw new InvalidInputException(message, failure);
                } else if (cause instanceof ResourceException) {
                    throw new ResourceException("On an executor: " + message, failure);
                } else if (cause instanceof BackendException) {
                    throw new BackendException("On an executor: " + message, failure);
                }
            }
            throw failure;
        }
    }

    private <T> T receive(Partial<T> result) {
        for (Machine machine : result.machines.values()) {
            if (machines.putIfAbsent(machine.name(), machine) == null) {
                LOG.log(System.Logger.Level.DEBUG, "{0}: {1}", machine.name(), machine.backend());
            }
        }
        return result.value;
    }
}
