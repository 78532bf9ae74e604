package org.shica.spark.internal.files;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.shica.Posterior;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.Views;
import org.shica.internal.backend.PortableModel;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.reduce.Reduced;
import org.shica.spark.internal.blocks.LazyIterators;
import org.shica.spark.internal.blocks.TileBlock;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.Natives;
import org.shica.spark.internal.cluster.Payload;

/** The training sources, from the whitened views, so that no file is read again. */
final class WhitenedSources {
    /** The fitted model, with each view's whitened rows for its channels. */
    private final PortableModel state;

    private record Slab(Matrix mean, Matrix variance) implements Serializable {}

    WhitenedSources(SharedModel model, Reduced reduced) {
        state = PortableModel.of(model).whitened(reduced);
    }

    /** Takes the executors' blocks. The driver holds the sources of one partition at a time. */
    void fromBlocks(JavaSparkContext spark, JavaRDD<TileBlock> blocks, SourceSink sink) {
        Broadcast<Payload<PortableModel>> shared = spark.broadcast(Payload.of(state));
        Iterator<Payload<Slab>> slabs = blocks.mapPartitions(partition -> {
                    Natives.load();
                    PortableModel here = shared.value().open();
                    return LazyIterators.iterator(
                            partition::hasNext, () -> Payload.of(estimate(here, partition.next())));
                })
                .toLocalIterator();
        for (long first = 0; Cluster.run(slabs::hasNext); ) {
            Slab slab = slabs.next().open();
            sink.accept(first, slab.mean.columns(), slab.mean.data(), slab.variance.data());
            first += slab.mean.columns();
        }
    }

    private static Slab estimate(PortableModel state, TileBlock block) {
        SharedModel model = state.open(Natives.TASK_RESOURCES);
        int[] channels = IntStream.range(0, model.views()).map(model::channels).toArray();
        List<String> names =
                IntStream.range(0, model.views()).mapToObj(model::viewName).toList();
        Posterior posterior = model.posterior(Views.of(block.views(names, channels)));
        return new Slab(Matrix.of(posterior.mean()), Matrix.of(posterior.variance()));
    }
}
