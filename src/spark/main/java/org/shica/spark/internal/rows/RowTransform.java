package org.shica.spark.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.fit.backend.PortableModel;
import org.shica.internal.fit.backend.TileBlock;
import org.shica.spark.internal.blocks.LazyIterators;
import org.shica.spark.internal.cluster.Natives;
import org.shica.spark.internal.cluster.Payload;

/** Appends the shared sources to each row. */
public final class RowTransform {
    /** The rows of a batch are held whole, with their other columns. */
    private static final int MAX_BATCH_ROWS = 4000;

    private RowTransform() {}

    /**
     * Returns the rows with their sources.
     *
     * @param views the model's views that the columns hold, in their order
     * @param output the input's schema, and then the new column
     */
    public static Dataset<Row> apply(
            Dataset<Row> rows, List<String> names, PortableModel model, int[] views, StructType output) {
        ViewColumns columns = new ViewColumns(
                List.copyOf(names),
                names.stream().mapToInt(output::fieldIndex).toArray(),
                Arrays.stream(views)
                        .map(model.open(Natives.TASK_RESOURCES)::channels)
                        .toArray(),
                "the model");
        Broadcast<Payload<PortableModel>> shared = JavaSparkContext.fromSparkContext(
                        rows.sparkSession().sparkContext())
                .broadcast(Payload.of(model.blockwise(views)));
        MapPartitionsFunction<Row, Row> append = partition -> {
            Natives.load();
            SharedModel here = shared.value().open().open(Natives.TASK_RESOURCES);
            return LazyIterators.batches(partition::hasNext, () -> nextBatch(partition, columns, here));
        };
        return rows.mapPartitions(append, Encoders.row(output));
    }

    private static Iterator<Row> nextBatch(Iterator<Row> partition, ViewColumns columns, SharedModel model) {
        int length = Math.min(MAX_BATCH_ROWS, TileBlock.length(columns.totalChannels()));
        List<Row> batch = new ArrayList<>();
        while (batch.size() < length && partition.hasNext()) {
            batch.add(partition.next());
        }
        TileBlock block = columns.blocks(batch.iterator()).next();
        Matrix sources = Matrix.of(model.transform(Views.of(columns.views(block))));
        for (int t = 0; t < batch.size(); t++) {
            batch.set(t, extended(batch.get(t), sources.column(t)));
        }
        return batch.iterator();
    }

    private static Row extended(Row row, double[] sources) {
        Object[] values = new Object[row.length() + 1];
        for (int k = 0; k < row.length(); k++) {
            values[k] = row.get(k);
        }
        values[row.length()] = Vectors.dense(sources);
        return RowFactory.create(values);
    }
}
