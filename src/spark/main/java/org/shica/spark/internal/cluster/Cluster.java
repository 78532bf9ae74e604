package org.shica.spark.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.shica.BackendException;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.internal.backend.RemoteFit;
import org.shica.internal.runtime.Workers;

/** The executors of one fit. One thread of the driver uses it. */
public final class Cluster {
    private static final System.Logger LOG = System.getLogger("org.shica.spark");

    private final JavaSparkContext spark;
    private final RemoteFit driver;
    private final Set<String> executors = new HashSet<>();

    /** Works on one item, on an executor. */
    public interface Work<E, T> extends Serializable {
        T apply(E item, Workers workers);
    }

    /** Adds a later result to an earlier one, which it may change. */
    public interface Merge<T> extends BinaryOperator<T>, Serializable {}

    /** A result, if there was anything to work on, with the executors that made it. */
    private record Partial<T>(@Nullable T value, Map<String, ExecutorReport> executors) implements Serializable {
        static <T> Partial<T> madeHere(@Nullable T value) {
            ExecutorReport here = ExecutorReport.here();
            return new Partial<>(value, new TreeMap<>(Map.of(here.id(), here)));
        }

        Partial<T> plus(Partial<T> later, Merge<T> merge) {
            executors.putAll(later.executors);
            if (value == null || later.value == null) {
                return new Partial<>(value == null ? later.value : value, executors);
            }
            return new Partial<>(merge.apply(value, later.value), executors);
        }
    }

    /** Each executor is entered in the fit's diagnostics when it first answers. */
    public Cluster(JavaSparkContext spark, RemoteFit driver) {
        this.driver = driver;
        this.spark = spark;
        Natives.load();
    }

    public JavaSparkContext spark() {
        return spark;
    }

    /** Works on each item in a task of its own, and returns the results in order. */
    public <E, T> List<T> each(List<E> items, Work<E, T> work) {
        JavaRDD<Payload<Partial<T>>> results = distribute(items)
                .map(item -> Payload.attempt(() -> Partial.madeHere(work.apply(item.open(), Natives.forTask()))));
        List<T> values = new ArrayList<>();
        for (Payload<Partial<T>> result : run(results::collect)) {
            values.add(receive(result.open()));
        }
        return values;
    }

    /** Gives each item a partition of its own. */
    public <E> JavaRDD<Payload<E>> distribute(List<E> items) {
        return spark.parallelize(new ArrayList<>(items.stream().map(Payload::of).toList()), items.size());
    }

    /**
     * Works on every item, and merges the results in the order of the items and their partitions. There must be one.
     *
     * @param doubles about how many values a result holds
     */
    public <E, T> T sum(JavaRDD<E> items, Work<E, T> work, Merge<T> merge, long doubles) {
        JavaRDD<Payload<Partial<T>>> leaves = items.mapPartitions(partition ->
                List.of(Payload.attempt(() -> sumHere(partition, work, merge))).iterator());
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

    private static <E, T> Partial<T> sumHere(Iterator<E> items, Work<E, T> work, Merge<T> merge) {
        Workers workers = Natives.forTask();
        T total = null;
        while (items.hasNext()) {
            T term = work.apply(items.next(), workers);
            total = total == null ? term : merge.apply(total, term);
        }
        return Partial.madeHere(total);
    }

    private <T> T receive(Partial<T> result) {
        for (ExecutorReport report : result.executors.values()) {
            if (executors.add(report.id())) {
                LOG.log(System.Logger.Level.DEBUG, "Executor {0}: {1}", report.id(), report.backend());
                driver.noteMachine("executor " + report.id(), report.backend(), report.notes());
            }
        }
        if (result.value == null) {
            throw new InvalidInputException("The data have no rows any more. They must not change during a fit.");
        }
        return result.value;
    }
}
