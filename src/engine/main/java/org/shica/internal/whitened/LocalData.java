package org.shica.internal.whitened;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.shica.Precision;
import org.shica.ViewSource;
import org.shica.internal.data.Blocks;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.linalg.BlockDiagonal;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.moments.DenseMoments;
import org.shica.internal.moments.Moments;
import org.shica.internal.pass.PassMeans;
import org.shica.internal.pass.PosteriorResponse;
import org.shica.internal.pass.Response;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.runtime.Owner;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Workers;

/** Whitened views on this machine. The samples are not touched again until something needs them. */
public final class LocalData implements ReducedData, AutoCloseable {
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

    /** Counts the samples read, from these data and from blocks of them, against the length of the whole. */
    private record Meter(DoubleAdder read, long whole) {}

    private LocalData(
            Presence presence,
            long samples,
            Precision allowed,
            Function<Owner, Storage> opener,
            Function<LocalData, Moments> moments,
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
    public static LocalData of(Reduced reduced, List<ViewSource> sources, Workers workers, Stopwatch clock) {
        return of(reduced, sources, Precision.DOUBLE, workers, clock);
    }

    /** Does the same, with the arithmetic that passes may use. */
    public static LocalData of(
            Reduced reduced, List<ViewSource> sources, Precision precision, Workers workers, Stopwatch clock) {
        BitSet[] missing = new BitSet[reduced.views().size()];
        Arrays.setAll(
                missing, i -> reduced.views().get(i).statistics().centring().missing());
        Matrix covariance = reduced.covariance();
        int p = reduced.components();
        Presence presence = new Presence(reduced.samples(), missing);
        boolean rounded = Storage.isRounded(reduced, presence, precision);
        return new LocalData(
                presence,
                reduced.samples(),
                precision,
                owner -> clock.time(Stopwatch.Stage.READ, () -> Storage.of(reduced, sources, rounded, workers, owner)),
                data -> covariance != null
                        ? new DenseMoments(covariance, p)
                        : new SampleMoments(data, missing.length, p, !rounded, clock),
                new Meter(new DoubleAdder(), reduced.samples()),
                workers);
    }

    /**
     * Returns blocks of these samples, joined, with second moments of their own: a thinned copy or a resample. They
     * share the storage, so close them first.
     */
    public LocalData blocks(long[] firstSamples, int length) {
        Storage whole = open();
        int rows = views() * components();
        return new LocalData(
                presence.blocks(firstSamples, length),
                (long) firstSamples.length * length,
                allowed,
                unused -> new Storage(
                        () -> new Blocks(whole.rows().get(), rows, firstSamples, length),
                        whole.whitening(),
                        whole.rounded(),
                        whole.description()),
                data -> new SampleMoments(data, views(), components(), false, new Stopwatch()),
                meter,
                workers);
    }

    /** Returns about this many samples, in tiles spread evenly over the recording, which must be longer than that. */
    public LocalData thinned(long count) {
        long tiles = samples / Kernels.TILE;
        long[] starts = new long[Math.toIntExact(count / Kernels.TILE)];
        Arrays.setAll(starts, k -> k * tiles / starts.length * Kernels.TILE);
        return blocks(starts, Kernels.TILE);
    }

    /** Returns operator (k × mp) times all the whitened samples: k × n, on the heap. */
    public Matrix project(Matrix operator) {
        Storage stored = open();
        BlockDiagonal whitening = stored.whitening();
        Matrix folded = whitening == null ? operator : whitening.after(operator);
        Matrix product = new Matrix(operator.rows(), Math.toIntExact(samples));
        int width = Projection.longBlock(folded.columns(), samples);
        workers.forWork(2.0 * folded.data().length * samples)
                .forEach("", (product.columns() + width - 1) / width, (index, slot) -> {
                    Matrix block = new Matrix(folded.columns(), Math.min(width, product.columns() - index * width));
                    stored.rows().get().read((long) index * width, block.columns(), block.data(), block.columns());
                    product.setBlock(0, index * width, folded.times(block));
                });
        countPass();
        return product;
    }

    @Override
    public PassMeans run(Matrix operator, Response response) {
        countPass();
        return prepared().inDouble().run(operator, response);
    }

    @Override
    public Precision precision() {
        boolean gains = presence.isComplete() && Passes.suitSingle(views(), components(), samples);
        return gains && prepared().canBeSingle() ? allowed : Precision.DOUBLE;
    }

    @Override
    public PassMeans posterior(Matrix operator, PosteriorResponse response, Precision arithmetic) {
        countPass();
        return prepared().posterior(operator, response, arithmetic);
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
    public Optional<LocalData> local() {
        return Optional.of(this);
    }

    @Override
    public void close() {
        owner.close();
    }

    /** Returns a few single samples of the stacked whitened views, mp × their number. */
    public Matrix whitenedAt(long[] which) {
        Storage stored = open();
        Matrix picked = new Matrix(views() * components(), which.length);
        new Blocks(stored.rows().get(), picked.rows(), which, 1).read(0, which.length, picked.data(), which.length);
        BlockDiagonal whitening = stored.whitening();
        return whitening == null ? picked : whitening.times(picked);
    }

    /**
     * Hands some of the whitened views, each p × its samples, to a task on any thread. A recording of more than
     * {@code most} samples is thinned to that.
     */
    public void forEachView(int[] which, int most, ObjIntConsumer<Matrix> task) {
        if (samples > most) {
            try (LocalData part = thinned(most)) {
                part.forEachView(which, most, task);
            }
            return;
        }
        Storage stored = open();
        int p = components();
        int n = (int) samples;
        Matrix[] views = new Matrix[which.length];
        Arrays.setAll(views, k -> new Matrix(p, n));
        Samples rows = stored.rows().get();
        double[] tile = new double[views() * p * Kernels.TILE];
        for (int first = 0; first < n; first += Kernels.TILE) {
            int count = Math.min(Kernels.TILE, n - first);
            rows.read(first, count, tile, Kernels.TILE);
            for (int k = 0; k < views.length; k++) {
                for (int a = 0; a < p; a++) {
                    System.arraycopy(tile, (which[k] * p + a) * Kernels.TILE, views[k].data(), a * n + first, count);
                }
            }
        }
        countPass();
        BlockDiagonal whitening = stored.whitening();
        workers.forEach(
                "",
                which.length,
                (k, slot) -> task.accept(
                        whitening == null ? views[k] : whitening.blocks()[which[k]].times(views[k]), which[k]));
    }

    Storage open() {
        if (storage == null) {
            storage = opener.apply(owner);
        }
        return storage;
    }

    private Passes prepared() {
        if (passes == null) {
            passes = new Passes(open(), moments, samples, workers, owner);
        }
        return passes;
    }

    Workers workers() {
        return workers;
    }

    void countPass() {
        meter.read.add((double) samples);
    }
}
