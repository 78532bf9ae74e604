package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.RemoteViews;

/** The views in native memory with their folds' sums, and the choice of arithmetic that suits their shape. */
final class SharedProblem implements AutoCloseable {
    /** Up to this many channels in all, {@code dsygvd} is quicker than iterating. */
    private static final int MAX_DENSE_CHANNELS = 72;

    /** Up to this many, the sums between views are kept as matrices if the recording is long. */
    private static final int MAX_JOINT_CHANNELS = 1536;

    /** Fewer values than this take no time in either precision. */
    private static final long MIN_SINGLE_VALUES = 1 << 18;

    /** Single precision cannot resolve a covariance below this share of the mean variance. */
    private static final double MIN_SINGLE_RIDGE = 1e-4;

    /** Within the two limits on its length, a tile has about this many values, and so has one of each fold's outputs together. */
    private static final int TILE_VALUES = 1 << 22;

    private static final int MIN_LARGE_SAMPLES = 2000;
    private static final int MIN_TILE = 256;
    private static final int MAX_TILE = 1024;

    private final List<SharedView> views;
    private final ChannelLayout layout;
    private final SharedRequest request;
    private final boolean onPrincipalAxes;
    private final boolean dense;
    private final Owner owner = new Owner();
    private final Arena arena;
    private final FoldSamples tiles;
    private final FoldSums sums;
    private @Nullable Matrix probes;

    SharedProblem(
            List<SharedView> views,
            ChannelLayout layout,
            boolean onPrincipalAxes,
            SharedRequest request,
            Workers workers) {
        this.views = views;
        this.layout = layout;
        this.request = request;
        this.onPrincipalAxes = onPrincipalAxes;
        int channels = layout.total();
        long samples = views.get(0).samples();
        dense = switch (request.eigensolver()) {
            case AUTO -> channels <= MAX_DENSE_CHANNELS;
            case DSYGVD -> true;
            case PARTIAL -> false;
        };
        boolean joint = dense || (channels <= MAX_JOINT_CHANNELS && samples >= 2L * channels);
        boolean single = request.singlePrecision()
                && !joint
                && samples * channels >= MIN_SINGLE_VALUES
                && request.ridge().orElse(1) >= MIN_SINGLE_RIDGE;
        long squares = IntStream.range(0, layout.views())
                .mapToLong(i -> (long) layout.channels(i) * layout.channels(i))
                .sum();
        long matrices = (2L * Folds.COUNT + 1) * squares + (joint ? (long) Folds.COUNT * channels * channels : 0);
        Memory.require(
                dense ? 128L * channels * channels : 0,
                matrices * (single ? Float.BYTES : Double.BYTES),
                "The shared reduction of " + channels + " channels",
                "use fewer channels or subjects");
        boolean complete = false;
        try {
            arena = owner.own(new Arena(single));
            int height = Math.max(channels, Folds.COUNT * layout.views() * request.components());
            Folds folds = new Folds(samples, Math.max(MIN_TILE, Math.min(MAX_TILE, TILE_VALUES / height)));
            tiles = samples(folds, workers);
            sums = new FoldSums(tiles, joint, arena, workers);
            complete = true;
        } finally {
            if (!complete) {
                owner.close();
            }
        }
    }

    private FoldSamples samples(Folds folds, Workers workers) {
        Optional<RemoteViews> remote = SharedView.remote(views);
        if (remote.isPresent()) {
            return new RemoteFolds(views, remote.get(), folds, layout, arena.single(), owner);
        }
        SampleTiles here = owner.own(new SampleTiles(folds, layout, arena.single(), workers.resources()));
        here.load(views, workers);
        return here;
    }

    ChannelLayout layout() {
        return layout;
    }

    FoldSamples tiles() {
        return tiles;
    }

    boolean onPrincipalAxes() {
        return onPrincipalAxes;
    }

    /** Returns whether half of the folds give a steady score, and all of them would take noticeable time. */
    boolean isLarge() {
        return tiles.folds().samples() >= MIN_LARGE_SAMPLES && layout.total() > MAX_JOINT_CHANNELS;
    }

    String solverName() {
        return dense ? "dsygvd" : "lobpcg";
    }

    /** Returns the ties to try. A full tie leaves a view nothing but its tied channels, which must be enough. */
    double[] ties() {
        if (request.tie().isPresent()) {
            return request.tie().stream().toArray();
        }
        int tied = layout.minTied();
        return Arrays.stream(GridSearch.TIES)
                .filter(tie -> tie == 0 || (layout.slots() > 0 && (tie < 1 || tied >= request.components())))
                .toArray();
    }

    double[] ridges() {
        return request.ridge().isPresent()
                ? request.ridge().stream().toArray()
                : Arrays.stream(GridSearch.RIDGES)
                        .filter(ridge -> !arena.single() || ridge >= MIN_SINGLE_RIDGE)
                        .toArray();
    }

    Covariances covariances(int... folds) {
        return new Covariances(sums, folds, arena);
    }

    Metric metric(Covariances covariances) {
        return new Metric(covariances, ties()[0] > 0, arena);
    }

    FilterSolver solver(Covariances covariances, Metric metric, Workers workers) {
        return dense
                ? new DenseSolver(covariances, metric, request.components(), workers)
                : new Lobpcg(covariances, metric, request.components(), probes(), arena);
    }

    private synchronized Matrix probes() {
        if (probes == null) {
            probes = Lobpcg.probes(layout, request.components(), request.seed());
        }
        return probes;
    }

    /** Returns each view's share of the samples of some folds. */
    double[] shares(int... which) {
        Folds folds = tiles.folds();
        double all = Arrays.stream(which).mapToLong(folds::samplesIn).sum();
        return views.stream()
                .mapToDouble(view -> Arrays.stream(which)
                                .mapToDouble(fold -> folds.samplesIn(fold)
                                        * view.share(folds.start(folds.firstTile(fold)), folds.samplesIn(fold)))
                                .sum()
                        / all)
                .toArray();
    }

    @Override
    public void close() {
        owner.close();
    }
}
