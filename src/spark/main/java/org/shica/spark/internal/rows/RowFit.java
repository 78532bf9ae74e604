package org.shica.spark.internal.rows;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.ViewPipeline;
import org.shica.internal.fit.backend.ChannelSums;
import org.shica.internal.fit.backend.RemoteBlocks;
import org.shica.internal.fit.backend.RemoteFit;
import org.shica.internal.fit.backend.Scheduler;
import org.shica.internal.fit.backend.TileBlock;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;
import org.shica.spark.internal.blocks.DistributedData;
import org.shica.spark.internal.blocks.LazyIterators;
import org.shica.spark.internal.blocks.SparkScheduler;
import org.shica.spark.internal.cluster.Natives;
import org.shica.spark.internal.cluster.Payload;

/** Fits a DataFrame. It is read for its covariance, and once more, into the cache, if the method makes passes. */
public final class RowFit implements RemoteFit.Table {
    /** Each task holds a few copies of the views' covariances. */
    private static final long MAX_COVARIANCE_DOUBLES = 1 << 26;

    private static final int HEAD_ROWS = 16;

    private final SparkScheduler executors;
    private final ViewColumns columns;
    private final TileBlock head;
    private final JavaRDD<TileBlock> blocks;

    public RowFit(Dataset<?> dataset, List<String> names) {
        executors = new SparkScheduler(
                JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext()));
        Dataset<Row> views = dataset.select(names.stream().map(RowFit::column).toArray(Column[]::new));
        JavaRDD<Row> rows = views.javaRDD();
        List<Row> first = rows.take(HEAD_ROWS);
        if (first.isEmpty()) {
            throw new InvalidInputException("The DataFrame has no rows. Give it one row for each sample.");
        }
        columns = ViewColumns.like(first.get(0), names);
        requireLongViews();
        head = columns.blocks(first.iterator()).next();
        blocks = rows.mapPartitions(columns::blocks);
    }

    public SharedModel model(Shica method) {
        return new RemoteFit(method.options(), method.resources(), method.checkpoint(), method.start()).fit(this);
    }

    @Override
    public Scheduler scheduler() {
        return executors;
    }

    @Override
    public List<ViewSource> heads() {
        return columns.views(head);
    }

    @Override
    public ChannelSums sums() {
        ViewColumns layout = columns;
        ChannelSums total = executors
                .cluster()
                .sum(
                        blocks,
                        (index, partition, workers) -> {
                            ChannelSums sums = ChannelSums.NONE;
                            while (partition.hasNext()) {
                                TileBlock block = partition.next();
                                sums = sums.merge(ChannelSums.of(block, layout.views(block), workers));
                            }
                            return sums;
                        },
                        ChannelSums::merge,
                        covarianceDoubles());
        if (total.parts().isEmpty()) {
            throw new InvalidInputException("The data have no rows any more. They must not change during a fit.");
        }
        return total;
    }

    @Override
    public RemoteBlocks whitened(Reduced reduced, boolean single) {
        return new DistributedData(executors.cluster(), whiten(reduced, single), reduced.samples());
    }

    private JavaRDD<Tile> whiten(Reduced reduced, boolean single) {
        ViewColumns layout = columns;
        int p = reduced.components();
        int[] kept =
                reduced.views().stream().mapToInt(ViewReduction::inputIndex).toArray();
        Broadcast<Payload<List<ViewPipeline>>> shared = executors
                .cluster()
                .spark()
                .broadcast(Payload.of(
                        reduced.views().stream().map(ViewReduction::pipeline).toList()));
        return blocks.mapPartitions(partition -> {
            List<ViewPipeline> pipelines = shared.value().open();
            Workers workers = Natives.forTask();
            return LazyIterators.batches(partition::hasNext, () -> {
                TileBlock raw = partition.next();
                List<ViewSource> views = layout.views(raw);
                TileBlock white = TileBlock.zeros(pipelines.size() * p, raw.samples(), single);
                for (int i = 0; i < pipelines.size(); i++) {
                    white.fill(i * p, pipelines.get(i), views.get(kept[i]).open(), 0, workers);
                }
                return white.parts().iterator();
            });
        });
    }

    private long covarianceDoubles() {
        return ChannelSums.size(columns.channels());
    }

    private void requireLongViews() {
        if (covarianceDoubles() > MAX_COVARIANCE_DOUBLES) {
            int widest = 0;
            for (int i = 0; i < columns.channels().length; i++) {
                widest = columns.channels()[i] > columns.channels()[widest] ? i : widest;
            }
            throw new InvalidInputException("Column \"" + columns.names().get(widest) + "\" has "
                    + columns.channels()[widest] + " channels, and the views' covariances would take "
                    + (covarianceDoubles() >> 17) + " MB in each task. Fit such wide data from their files, with"
                    + " spark-submit, or reduce the columns first.");
        }
    }

    /** Quotes the name, since one like sub-01.npy would be taken for a field of a struct. */
    private static Column column(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }
}
