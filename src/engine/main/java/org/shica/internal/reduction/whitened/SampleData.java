package org.shica.internal.reduction.whitened;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Precision;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.DenseMoments;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.data.rows.RemoteBlocks;
import org.shica.internal.data.rows.RemoteRows;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.Reducer;

/** Whitened views with their samples, here or on executors. Those are not touched until something needs them. */
public final class SampleData implements ReducedData, AutoCloseable {
    private final long samples;
    private final Presence presence;
    private final Precision allowed;
    private final Moments moments;
    private final Workers workers;
    private final Function<Owner, Storage> opener;
    private final Meter meter;
    private final Owner owner = new Owner();
    private @Nullable Storage storage;
    private @Nullable Passes passes;
    private boolean sharesCovariance;

    /** Counts the samples read, from these data and from blocks of them, against the length of the whole. */
    private record Meter(DoubleAdder read, long whole) {}

    private SampleData(
            Presence presence,
            long samples,
            Precision allowed,
            Function<Owner, Storage> opener,
            Function<SampleData, Moments> moments,
            Meter meter,
            Workers workers) {
        this.presence = presence;
        this.samples = samples;
        this.allowed = allowed;
        this.opener = opener;
        this.meter = meter;
        this.workers = workers;
        this.moments = moments.apply(this);
    }

    /** Takes a reduction, and all the views that were given to it. Everything is in double precision. */
    public static SampleData of(Reduced reduced, List<ViewSource> sources, Workers workers, Stopwatch clock) {
        return of(reduced, sources, Precision.DOUBLE, workers, clock);
    }

    /** Does the same, with the arithmetic that passes may use. */
    public static SampleData of(
            Reduced reduced, List<ViewSource> sources, Precision precision, Workers workers, Stopwatch clock) {
        Presence presence = presence(reduced);
        boolean rounded = Storage.isRounded(reduced, presence, precision);
        return of(
                reduced,
                presence,
                precision,
                rounded,
                owner -> Storage.of(reduced, sources, rounded, workers, owner),
                workers,
                clock);
    }

    /** Takes views that a back end whitens itself, and rounds to single precision if it is told to. */
    public static SampleData ofBlocks(
            Reduced reduced,
            Function<Boolean, RemoteBlocks> blocks,
            Precision precision,
            Workers workers,
            Stopwatch clock) {
        Presence presence = presence(reduced);
        boolean rounded = Storage.isRounded(reduced, presence, precision);
        int rows = reduced.views().size() * reduced.components();
        return of(
                reduced,
                presence,
                precision,
                rounded,
                owner -> Storage.onExecutors(
                        new RemoteRows(owner.own(blocks.apply(rounded)), rows, reduced.samples()), rounded),
                workers,
                clock);
    }

    private static Presence presence(Reduced reduced) {
        return new Presence(
                reduced.samples(),
                reduced.views().stream()
                        .map(view -> view.statistics().centring().missing())
                        .toArray(BitSet[]::new));
    }

    private static SampleData of(
            Reduced reduced,
            Presence presence,
            Precision precision,
            boolean rounded,
            Function<Owner, Storage> opener,
            Workers workers,
            Stopwatch clock) {
        Matrix covariance = reduced.covariance();
        int p = reduced.components();
        return new SampleData(
                presence,
                reduced.samples(),
                precision,
                owner -> clock.time(Stopwatch.Stage.READ, () -> opener.apply(owner)),
                data -> covariance != null
                        ? new DenseMoments(covariance, p)
                        : new SampleMoments(data, reduced.views().size(), p, !rounded, clock),
                new Meter(new DoubleAdder(), reduced.samples()),
                workers);
    }

    /**
     * Returns blocks of these samples, joined, with second moments of their own: a thinned copy or a resample. They
     * share the storage, so close them first.
     */
    public SampleData blocks(long[] firstSamples, int length) {
        return blocks(
                firstSamples, length, data -> new SampleMoments(data, views(), components(), false, new Stopwatch()));
    }

    private SampleData blocks(long[] firstSamples, int length, Function<SampleData, Moments> theirMoments) {
        Storage whole = open();
        return new SampleData(
                presence.blocks(firstSamples, length),
                (long) firstSamples.length * length,
                allowed,
                unused -> whole.blocks(firstSamples, length),
                theirMoments,
                meter,
                workers);
    }

    /** Returns about this many samples, in tiles spread evenly over the recording, which must be longer than that. */
    public SampleData thinned(long count) {
        return blocks(spreadTiles(count), Kernels.TILE);
    }

    /**
     * Returns thinned data for E-steps. Without gaps and with few views they {@linkplain #sharesCovariance share this
     * recording's covariance}, and so sample only what is not Gaussian.
     */
    public SampleData standIn(long count) {
        if (!presence.isComplete() || views() >= Reducer.MANY_VIEWS) {
            return thinned(count);
        }
        SampleData part = blocks(spreadTiles(count), Kernels.TILE, unused -> moments);
        part.sharesCovariance = true;
        return part;
    }

    /** Returns whether the second moments are those of the recording that these data are a part of. */
    public boolean sharesCovariance() {
        return sharesCovariance;
    }

    private long[] spreadTiles(long count) {
        long tiles = samples / Kernels.TILE;
        long[] starts = new long[Math.toIntExact(count / Kernels.TILE)];
        Arrays.setAll(starts, k -> k * tiles / starts.length * Kernels.TILE);
        return starts;
    }

    /** Returns operator (k × mp) times all the whitened samples: k × n, on the heap. */
    public Matrix project(Matrix operator) {
        Storage stored = open();
        BlockDiagonal whitening = stored.whitening();
        countPass();
        return stored.rows().times(whitening == null ? operator : whitening.after(operator));
    }

    /** Returns the whitened rows if they are on executors. */
    public Optional<RemoteRows> remote() {
        return storage != null && storage.rows() instanceof RemoteRows rows ? Optional.of(rows) : Optional.empty();
    }

    @Override
    public PassMeans run(Matrix operator, Response response) {
        countPass();
        return prepared().inDouble().run(operator, response);
    }

    @Override
    public Precision precision() {
        return prepared().precision();
    }

    @Override
    public PassMeans posterior(Matrix operator, PosteriorResponse response, Precision arithmetic) {
        countPass();
        return prepared().posterior(operator, response, arithmetic, sharesCovariance);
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
        return meter.read.sum() / meter.whole;
    }

    @Override
    public String storage() {
        return storage == null ? "in place" : storage.description();
    }

    @Override
    public Optional<SampleData> withSamples() {
        return Optional.of(this);
    }

    @Override
    public void close() {
        owner.close();
    }

    /** Returns single samples of some of the whitened views, each p × their number. */
    public Matrix[] whitenedAt(int[] views, long[] which) {
        Matrix[] picked = stored(open().rows().blocks(which, 1), views);
        Arrays.setAll(picked, k -> whitened(picked[k], views[k]));
        return picked;
    }

    /**
     * Hands some of the whitened views, each p × its samples, to a task on any thread. A recording of more than
     * {@code most} samples is thinned to that.
     */
    public void forEachView(int[] which, int most, ObjIntConsumer<Matrix> task) {
        if (samples > most) {
            try (SampleData part = thinned(most)) {
                part.forEachView(which, most, task);
            }
            return;
        }
        Matrix[] views = stored(open().rows(), which);
        countPass();
        workers.forEach("", which.length, (k, slot) -> task.accept(whitened(views[k], which[k]), which[k]));
    }

    private Matrix[] stored(StackedRows rows, int[] views) {
        int p = components();
        Matrix stack = rows.select(Arrays.stream(views)
                .flatMap(i -> IntStream.range(i * p, (i + 1) * p))
                .toArray());
        return IntStream.range(0, views.length)
                .mapToObj(k -> stack.block(k * p, 0, p, stack.columns()))
                .toArray(Matrix[]::new);
    }

    private Matrix whitened(Matrix stored, int view) {
        BlockDiagonal whitening = open().whitening();
        return whitening == null ? stored : whitening.blocks()[view].times(stored);
    }

    Storage open() {
        if (storage == null) {
            storage = opener.apply(owner);
        }
        return storage;
    }

    private Passes prepared() {
        if (passes == null) {
            passes = new Passes(
                    open(), moments, samples, presence.isComplete() ? allowed : Precision.DOUBLE, workers, owner);
        }
        return passes;
    }

    void countPass() {
        meter.read.add((double) samples);
    }
}
