package org.shica.spark.internal.files;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.shica.Posterior;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.Views;
import org.shica.internal.fit.WhitenedModel;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;
import org.shica.internal.reduce.Reduced;
import org.shica.spark.internal.blocks.Block;
import org.shica.spark.internal.blocks.LazyIterators;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.Natives;
import org.shica.spark.internal.cluster.Payload;

/** The training sources, from the whitened views, so that no file is read again. */
final class WhitenedSources {
    /** The fitted model, with each view's whitened rows for its channels. */
    private final ModelState state;

    private record Slab(Matrix mean, Matrix variance) implements Serializable {}

    WhitenedSources(SharedModel model, Reduced reduced) {
        state = WhitenedModel.of(FittedModel.stateOf(model), reduced);
    }

    /** Takes the executors' blocks. The driver holds the sources of one partition at a time. */
    void fromBlocks(JavaSparkContext spark, JavaRDD<Block> blocks, SourceSink sink) {
        Broadcast<Payload<ModelState>> shared = spark.broadcast(Payload.of(state));
        Iterator<Payload<Slab>> slabs = blocks.mapPartitions(partition -> {
                    Natives.load();
                    ModelState here = shared.value().open();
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

    private static Slab estimate(ModelState state, Block block) {
        int[] channels = new int[state.views().size()];
        Arrays.fill(channels, state.components());
        List<String> names = state.views().stream().map(ViewModel::name).toList();
        Posterior posterior =
                new FittedModel(state, Natives.TASK_RESOURCES).posterior(Views.of(block.views(names, channels)));
        return new Slab(Matrix.of(posterior.mean()), Matrix.of(posterior.variance()));
    }
}
