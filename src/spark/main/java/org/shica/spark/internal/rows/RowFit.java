package org.shica.spark.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.clean.ViewPipeline;
import org.shica.internal.data.Stack;
import org.shica.internal.moments.CovarianceSums;
import org.shica.internal.reduce.Inspection;
import org.shica.internal.reduce.PcaReducer;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Spectrum;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Workers;
import org.shica.spark.internal.blocks.Block;
import org.shica.spark.internal.blocks.DistributedData;
import org.shica.spark.internal.blocks.DistributedFit;
import org.shica.spark.internal.blocks.LazyIterators;
import org.shica.spark.internal.blocks.Tile;
import org.shica.spark.internal.cluster.Natives;
import org.shica.spark.internal.cluster.Payload;

/** Fits a DataFrame. It is read for its covariance, and once more, into the cache, if the method makes passes. */
public final class RowFit {
    /** Up to this many channels in all, their joint covariance costs no more than unpacking the rows does. */
    private static final int MAX_JOINT_CHANNELS = 512;

    /** Each task holds a few copies of the views' covariances. */
    private static final long MAX_COVARIANCE_DOUBLES = 1 << 26;

    private static final int HEAD_ROWS = 16;

    private final DistributedFit fit;
    private final ViewColumns columns;
    private final Block head;
    private final JavaRDD<Block> blocks;

    public RowFit(Dataset<?> dataset, List<String> names, DistributedFit fit) {
        this.fit = fit;
        Dataset<Row> views = dataset.select(names.stream().map(RowFit::column).toArray(Column[]::new));
        JavaRDD<Row> rows = views.javaRDD();
        List<Row> first = fit.clock().time(Stopwatch.Stage.READ, () -> rows.take(HEAD_ROWS));
        if (first.isEmpty()) {
            throw new InvalidInputException("The DataFrame has no rows. Give it one row for each sample.");
        }
        columns = ViewColumns.like(first.get(0), names);
        requireLongViews();
        head = columns.blocks(first.iterator()).next();
        blocks = rows.mapPartitions(columns::blocks);
    }

    public SharedModel model() {
        try (DistributedData data = whitened()) {
            return fit.optimise(data, List.of());
        }
    }

    /** Reduces the views. The caller closes the result. */
    public DistributedData whitened() {
        Reduced reduced = fit.clock().time(Stopwatch.Stage.COVARIANCE, this::reduce);
        return fit.cache(whiten(reduced), reduced);
    }

    private Reduced reduce() {
        ViewColumns layout = columns;
        boolean joint = layout.totalChannels() <= MAX_JOINT_CHANNELS;
        List<CovarianceSums> sums = fit.cluster()
                .sum(
                        blocks,
                        (block, workers) -> joint ? together(block, layout, workers) : apart(block, layout, workers),
                        RowFit::merge,
                        joint ? (long) layout.totalChannels() * layout.totalChannels() : covarianceDoubles());
        List<ViewInfo> infos = describe(sums.get(0).samples());
        if (joint) {
            return PcaReducer.reduce(sums.get(0), infos, fit.settings());
        }
        List<Spectrum> spectra = new ArrayList<>();
        for (int i = 0; i < infos.size(); i++) {
            spectra.add(PcaReducer.spectrum(sums.get(i), infos.get(i), i, fit.settings()));
        }
        return PcaReducer.reduce(spectra, fit.settings());
    }

    private JavaRDD<Tile> whiten(Reduced reduced) {
        ViewColumns layout = columns;
        int p = reduced.components();
        int[] kept =
                reduced.views().stream().mapToInt(ViewReduction::inputIndex).toArray();
        Broadcast<Payload<List<ViewPipeline>>> shared = fit.cluster()
                .spark()
                .broadcast(Payload.of(
                        reduced.views().stream().map(ViewReduction::pipeline).toList()));
        return blocks.mapPartitions(partition -> {
            List<ViewPipeline> pipelines = shared.value().open();
            Workers workers = Natives.forTask();
            return LazyIterators.batches(partition::hasNext, () -> {
                Block raw = partition.next();
                List<ViewSource> views = layout.views(raw);
                Block white = Block.zeros(pipelines.size() * p, raw.samples());
                for (int i = 0; i < pipelines.size(); i++) {
                    white.fill(i * p, pipelines.get(i), views.get(kept[i]).open(), 0, workers);
                }
                return white.tiles().iterator();
            });
        });
    }

    private List<ViewInfo> describe(long samples) {
        List<ViewInfo> infos = new ArrayList<>();
        for (ViewSource view : columns.views(head)) {
            ViewInfo info = ViewInfo.of(view.info().name(), view.info().channels(), samples);
            infos.add(Inspection.wasSinglePrecision(view.info(), view.open()) ? info.withSinglePrecision() : info);
        }
        return infos;
    }

    private long covarianceDoubles() {
        return Arrays.stream(columns.channels()).mapToLong(c -> (long) c * c).sum();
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

    private static List<CovarianceSums> together(Block block, ViewColumns layout, Workers workers) {
        return List.of(CovarianceSums.of(block, layout.channels(), block.samples(), workers, ""));
    }

    private static List<CovarianceSums> apart(Block block, ViewColumns layout, Workers workers) {
        List<CovarianceSums> sums = new ArrayList<>();
        for (ViewSource view : layout.views(block)) {
            int[] channels = {view.info().channels()};
            sums.add(CovarianceSums.of(
                    new Stack(List.of(view.open()), channels), channels, block.samples(), workers, ""));
        }
        return sums;
    }

    private static List<CovarianceSums> merge(List<CovarianceSums> earlier, List<CovarianceSums> later) {
        for (int i = 0; i < earlier.size(); i++) {
            earlier.get(i).merge(later.get(i));
        }
        return earlier;
    }

    /** Quotes the name, since one like sub-01.npy would be taken for a field of a struct. */
    private static Column column(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }
}
