package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.RemoteRows;
import org.shica.internal.data.rows.RemoteViews;

/** All views' channels on a cluster. Sums within a view are taken where it is read, and the rest in blocks of time. */
final class RemoteFolds implements FoldSamples {
    private final Folds folds;
    private final ChannelLayout layout;
    private final boolean single;
    private final RemoteRows stack;

    /** By view and fold. */
    private final List<CovarianceSums[]> within;

    /** Stacks the views on the executors, until the owner closes. */
    RemoteFolds(
            List<SharedView> views,
            RemoteViews remote,
            Folds folds,
            ChannelLayout layout,
            boolean single,
            Owner owner) {
        this.folds = folds;
        this.layout = layout;
        this.single = single;
        long[] cuts =
                IntStream.rangeClosed(0, Folds.COUNT).mapToLong(this::start).toArray();
        within = remote.each(i -> sumsOfFolds(views.get(i).preparation(), layout.channels(i), cuts));
        stack = remote.stack(
                IntStream.range(0, layout.views()).map(layout::channels).toArray(),
                i -> views.get(i).preparation(),
                single,
                owner);
    }

    @Override
    public Folds folds() {
        return folds;
    }

    @Override
    public ChannelLayout layout() {
        return layout;
    }

    @Override
    public double[] sums(int fold) {
        return within.stream()
                .flatMapToDouble(
                        view -> Arrays.stream(Vectors.scaled(view[fold].mean(0), (double) view[fold].samples())))
                .toArray();
    }

    @Override
    public void sumSquares(int fold, Block[] targets, Workers workers) {
        if (targets.length < layout.views()) {
            targets[0].write(samplesOf(fold).gram().data(), 0);
            return;
        }
        for (int i = 0; i < targets.length; i++) {
            CovarianceSums sums = within.get(i)[fold];
            Matrix mean = Matrix.of(sums.mean(0));
            targets[i].write(
                    sums.covariance()
                            .plus(1, mean.transposedTimes(mean))
                            .scaled((double) sums.samples())
                            .data(),
                    0);
        }
    }

    @Override
    public void multiplyBetween(int[] which, double factor, Block rows, Block product, Workers workers) {
        ChannelLayout channels = layout;
        boolean rounded = single;
        Matrix operator = Arena.read(rows);
        Matrix sum = samplesOf(which)
                .sum(operator.data().length, (part, first) -> {
                    try (Arena arena = new Arena(rounded)) {
                        BetweenViews between =
                                new BetweenViews(channels, arena.copyOf(operator), part.tileLength(), arena);
                        part.forEachTile(rounded, tile -> between.add(factor, tile));
                        return new Matrix[] {Arena.read(between.sum())};
                    }
                })[0];
        product.write(sum.transposed().data(), 0);
    }

    @Override
    public Matrix[] filter(Matrix filters, int firstTile, int endTile, Workers workers) {
        int p = filters.rows();
        Matrix[] byView = IntStream.range(0, layout.views())
                .mapToObj(i -> layout.part(filters, i))
                .toArray(Matrix[]::new);
        Matrix outputs = stack.spans(new long[] {folds.start(firstTile)}, new long[] {folds.start(endTile)})
                .columns(byView.length * p, (part, first) -> part.byView(byView));
        return IntStream.range(0, byView.length)
                .mapToObj(i -> outputs.block(i * p, 0, p, outputs.columns()))
                .toArray(Matrix[]::new);
    }

    private RemoteRows samplesOf(int... which) {
        return stack.spans(
                Arrays.stream(which).mapToLong(this::start).toArray(),
                Arrays.stream(which).mapToLong(fold -> start(fold + 1)).toArray());
    }

    private long start(int fold) {
        return folds.start(folds.firstTile(fold));
    }

    private static RemoteViews.Task<CovarianceSums[]> sumsOfFolds(RemoteViews.Rows rows, int channels, long[] cuts) {
        return (view, workers) -> {
            try (Owner owner = new Owner()) {
                Samples all = rows.of(view, owner, workers);
                return IntStream.range(0, Folds.COUNT)
                        .mapToObj(fold -> CovarianceSums.of(
                                (first, count, into, stride) -> all.read(cuts[fold] + first, count, into, stride),
                                new int[] {channels},
                                cuts[fold + 1] - cuts[fold],
                                workers,
                                ""))
                        .toArray(CovarianceSums[]::new);
            }
        };
    }
}
