package org.shica.internal.reduction.whitened;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Precision;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Stack;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.pass.SplitPass;
import org.shica.internal.data.rows.DenseMoments;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.plan.PassPlan;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;

/** Whitened views with their samples, wherever those are kept. They are not touched until something needs them. */
public final class SampleData implements ReducedData, AutoCloseable {
    private final long samples;
    private final Presence presence;
    private final Moments moments;
    private final Whole whole;
    private final Function<Owner, StackedRows> opener;
    private final Owner owner = new Owner();
    private @Nullable StackedRows rows;
    private @Nullable DataPass inDouble;
    private @Nullable DataPass inSingle;
    private @Nullable SplitPass split;
    private boolean sharesCovariance;

    /**
     * What the data have in common with their parts.
     *
     * @param whitening what is still to be done to the rows, if they are the caller's own and only centred
     * @param rounded whether the rows are kept in single precision alone
     * @param read counts the samples that were read
     */
    record Whole(
            PassPlan plan,
            @Nullable BlockDiagonal whitening,
            boolean rounded,
            long samples,
            DoubleAdder read,
            Workers workers) {}

    /** Keeps the whitened views, rounded to single precision if that is asked for, until the owner closes. */
    public interface Keeper {
        StackedRows keep(boolean single, Owner owner);
    }

    private SampleData(
            Presence presence,
            long samples,
            Whole whole,
            Function<Owner, StackedRows> opener,
            Function<SampleData, Moments> moments) {
        this.presence = presence;
        this.samples = samples;
        this.whole = whole;
        this.opener = opener;
        this.moments = moments.apply(this);
    }

    /** Takes a reduction, and all the views that were given to it. */
    public static SampleData of(Reduced reduced, Executors inputs, PassPlan plan, Workers workers, Stopwatch clock) {
        int p = reduced.components();
        Executors used = inputs.only(reduced.inputs());
        LocalExecutors here = new LocalExecutors(used.views(), workers);
        if (plan.inPlace()
                && reduced.views().stream().allMatch(view -> view.info().channels() == p)) {
            BlockDiagonal whitening = new BlockDiagonal(
                    reduced.views().stream().map(ViewReduction::projection).toArray(Matrix[]::new));
            return of(
                    reduced,
                    plan,
                    whitening,
                    (single, owner) -> inPlace(reduced, here.sideBySide(owner)),
                    workers,
                    clock);
        }
        // Rows that the reduction has brought here are not sent away again.
        Executors keepers = reduced.views().stream().allMatch(view -> view.scores() != null) ? here : used;
        return of(
                reduced,
                plan,
                null,
                (single, owner) -> keepers.stack(
                        "Reducing the recordings",
                        reduced.views().stream()
                                .map(view -> new Executors.Band(p, view.rows()))
                                .toList(),
                        TILE,
                        single,
                        owner),
                workers,
                clock);
    }

    /** Takes views that a back end whitens itself. */
    public static SampleData of(Reduced reduced, Keeper keeper, PassPlan plan, Workers workers, Stopwatch clock) {
        return of(reduced, plan, null, keeper, workers, clock);
    }

    private static SampleData of(
            Reduced reduced,
            PassPlan plan,
            @Nullable BlockDiagonal whitening,
            Keeper keeper,
            Workers workers,
            Stopwatch clock) {
        Presence presence = reduced.presence();
        boolean lossless = reduced.views().stream().allMatch(view -> view.info().singlePrecision());
        boolean rounded = plan.mayRound() && presence.isComplete() && (lossless || plan.allowed() == Precision.SINGLE);
        Matrix covariance = reduced.covariance();
        int p = reduced.components();
        return new SampleData(
                presence,
                reduced.samples(),
                new Whole(plan, whitening, rounded, reduced.samples(), new DoubleAdder(), workers),
                owner -> clock.time(Stopwatch.Stage.READ, () -> keeper.keep(rounded, owner)),
                data -> covariance != null
                        ? new DenseMoments(covariance, p)
                        : new SampleMoments(data, reduced.views().size(), p, !rounded, clock));
    }

    private static StackedRows inPlace(Reduced reduced, Stack raw) {
        List<ViewReader> centred = IntStream.range(0, raw.channels().length)
                .mapToObj(i -> reduced.views()
                        .get(i)
                        .statistics()
                        .centring()
                        .apply(raw.readers().get(i)))
                .toList();
        return new LocalRows(
                new Stack(centred, raw.channels()),
                centred.size() * reduced.components(),
                reduced.samples(),
                "in place");
    }

    /** Returns some of these samples, with second moments of their own. They share the storage, so close them first. */
    public SampleData select(Stretches stretches) {
        return select(stretches, data -> new SampleMoments(data, views(), components(), false, new Stopwatch()));
    }

    private SampleData select(Stretches stretches, Function<SampleData, Moments> theirMoments) {
        StackedRows all = rows();
        return new SampleData(
                presence.select(stretches), stretches.samples(), whole, unused -> all.select(stretches), theirMoments);
    }

    /** Returns about this many samples, in tiles spread evenly over the recording, which must be longer than that. */
    public SampleData thinned(long count) {
        return select(spreadTiles(count));
    }

    /**
     * Returns thinned data for E-steps. Without gaps and with few views they {@linkplain #sharesCovariance share this
     * recording's covariance}, and so sample only what is not Gaussian.
     */
    public SampleData standIn(long count) {
        if (!presence.isComplete() || whole.plan.implicit()) {
            return thinned(count);
        }
        SampleData part = select(spreadTiles(count), unused -> moments);
        part.sharesCovariance = true;
        return part;
    }

    /** Returns whether the second moments are those of the recording that these data are a part of. */
    public boolean sharesCovariance() {
        return sharesCovariance;
    }

    /** Returns operator (k × mp) times all the whitened samples: k × n, on the heap. */
    public Matrix project(Matrix operator) {
        BlockDiagonal whitening = whole.whitening;
        countPass();
        return rows().times(
                        List.of(new StackedRows.Filter(0, whitening == null ? operator : whitening.after(operator))),
                        false,
                        whole.workers)[0];
    }

    /** Returns some samples of some of the whitened views, each p × their number. */
    public Matrix[] whitened(int[] views, Stretches stretches) {
        return rows().select(stretches)
                .times(
                        Arrays.stream(views)
                                .mapToObj(i -> new StackedRows.Filter(i * components(), whitening(i)))
                                .toList(),
                        false,
                        whole.workers);
    }

    /**
     * Hands some of the whitened views, each p × its samples, to a task on any thread. A recording of more than
     * {@code most} samples is thinned to that.
     */
    public void forEachView(int[] which, int most, ObjIntConsumer<Matrix> task) {
        Stretches part = samples > most ? spreadTiles(most) : Stretches.of(0, samples);
        Matrix[] views = whitened(which, part);
        whole.read.add((double) part.samples());
        whole.workers.forEach("", which.length, (k, slot) -> task.accept(views[k], which[k]));
    }

    @Override
    public PassMeans run(Matrix operator, Response response) {
        countPass();
        return inDouble().run(operator, response);
    }

    @Override
    public Precision precision() {
        return presence.isComplete() && (whole.rounded || whole.plan.copies())
                ? whole.plan.allowed()
                : Precision.DOUBLE;
    }

    /** Takes the Gaussian part from the covariance where the samples are rounded, or are only a part of those behind it. */
    @Override
    public PassMeans posterior(Matrix operator, PosteriorResponse response, Precision arithmetic) {
        boolean single = arithmetic == Precision.SINGLE;
        if (!single && !whole.rounded && !sharesCovariance) {
            return run(operator, response);
        }
        countPass();
        if (split == null) {
            split = owner.own(new SplitPass(moments.dense()));
        }
        return split.run(single ? inSingle() : inDouble(), operator, response);
    }

    @Override
    public long samples() {
        return samples;
    }

    @Override
    public Presence presence() {
        return presence;
    }

    @Override
    public Moments moments() {
        return moments;
    }

    @Override
    public double passes() {
        return whole.read.sum() / whole.samples;
    }

    @Override
    public String storage() {
        return rows == null ? "in place" : rows.storage();
    }

    @Override
    public Optional<SampleData> withSamples() {
        return Optional.of(this);
    }

    @Override
    public void close() {
        owner.close();
    }

    Whole whole() {
        return whole;
    }

    /** Returns what takes a view's stored rows to its whitened ones. */
    Matrix whitening(int view) {
        BlockDiagonal whitening = whole.whitening;
        return whitening == null ? Matrix.identity(components()) : whitening.blocks()[view];
    }

    StackedRows rows() {
        if (rows == null) {
            rows = opener.apply(owner);
        }
        return rows;
    }

    void countPass() {
        whole.read.add((double) samples);
    }

    private DataPass inDouble() {
        if (inDouble == null) {
            DataPass raw = rows().pass(
                            precision() == Precision.DOUBLE ? Precision.DOUBLE : Precision.MIXED, owner, whole.workers);
            BlockDiagonal whitening = whole.whitening;
            inDouble = whitening == null ? raw : raw.through(whitening);
        }
        return inDouble;
    }

    private DataPass inSingle() {
        if (inSingle == null) {
            inSingle = rows().pass(Precision.SINGLE, owner, whole.workers);
        }
        return inSingle;
    }

    private Stretches spreadTiles(long count) {
        long tiles = samples / TILE;
        long[] starts = new long[Math.toIntExact(count / TILE)];
        Arrays.setAll(starts, k -> k * tiles / starts.length * TILE);
        return Stretches.blocks(starts, TILE);
    }
}
