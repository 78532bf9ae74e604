package org.shica.spark.internal.cluster;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.shica.internal.fit.backend.RemoteBlocks.Merge;
import scala.Tuple2;

/**
 * Merges one result for each partition, neighbours first. Spark's own treeAggregate merges results as they arrive, so
 * its rounding would differ from run to run, and the optimiser would see a loss that is not a function.
 */
final class OrderedTree {
    /** A level costs a shuffle, which takes longer than merging this many small results in one place. */
    private static final int MAX_WIDTH = 32;

    private static final long DOUBLES_IN_ONE_PLACE = 1 << 23;

    private OrderedTree() {}

    /** Returns how many results of this size are merged in one place. */
    static int fanIn(long doubles) {
        return (int) Math.max(2, Math.min(MAX_WIDTH, DOUBLES_IN_ONE_PLACE / doubles));
    }

    static <T> T reduce(JavaRDD<Payload<T>> leaves, Merge<T> merge, int fanIn) {
        JavaRDD<Payload<T>> level = leaves;
        while (level.getNumPartitions() > fanIn) {
            level = mergeNeighbours(level, merge, fanIn);
        }
        return fold(level.collect(), merge);
    }

    private static <T> JavaRDD<Payload<T>> mergeNeighbours(JavaRDD<Payload<T>> level, Merge<T> merge, int fanIn) {
        JavaRDD<Tuple2<Long, Payload<T>>> numbered = level.mapPartitionsWithIndex(
                (index, only) ->
                        List.of(new Tuple2<>((long) index, only.next())).iterator(),
                false);
        return JavaPairRDD.fromJavaRDD(numbered)
                .partitionBy(new KeyRanges(level.getNumPartitions(), fanIn))
                .mapPartitions(arrivals -> {
                    TreeMap<Long, Payload<T>> ordered = new TreeMap<>();
                    arrivals.forEachRemaining(arrival -> ordered.put(arrival._1(), arrival._2()));
                    return List.of(Payload.attempt(() -> fold(ordered.values(), merge)))
                            .iterator();
                });
    }

    private static <T> T fold(Collection<Payload<T>> payloads, Merge<T> merge) {
        return payloads.stream().map(Payload::open).reduce(merge).orElseThrow();
    }
}
