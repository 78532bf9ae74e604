package org.shica.internal.whitened;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shica.ViewSource;
import org.shica.internal.data.Blocks;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Projection;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.linalg.BlockDiagonal;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.moments.DenseMoments;
import org.shica.internal.moments.Moments;
import org.shica.internal.pass.DataPass;
import org.shica.internal.pass.FusedPass;
import org.shica.internal.pass.PassMeans;
import org.shica.internal.pass.Response;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.runtime.Owner;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Workers;

/** Whitened views on this machine. The samples are not touched again until something needs them. */
public final class LocalData implements ReducedData, AutoCloseable {
    private final long samples;
    private final Presence presence;
    private final Moments moments;
    private final Workers workers;
    private final Function<Owner, Storage> opener;
    private final Meter meter;
    private final Owner owner = new Owner();
    private @Nullable Storage storage;
    private @Nullable DataPass pass;

    /** Counts the samples read, from these data and from blocks of them, against the length of the whole. */
    private record Meter(DoubleAdder read, long whole) {}

    private LocalData(
            Presence presence,
            long samples,
            Function<Owner, Storage> opener,
            Function<LocalData, Moments> moments,
            Meter meter,
            Workers workers) {
        this.presence = presence;
        this.samples = samples;
        this.opener = opener;
        this.meter = meter;
        this.workers = workers;
        this.moments = moments.apply(this);
    }

    /** Takes a reduction, and all the views that were given to it. */
    public static LocalData of(Reduced reduced, List<ViewSource> sources, Workers workers, Stopwatch clock) {
        BitSet[] missing = new BitSet[reduced.views().size()];
        Arrays.setAll(
                missing, i -> reduced.views().get(i).statistics().centring().missing());
        Matrix covariance = reduced.covariance();
        int p = reduced.components();
        return new LocalData(
                new Presence(reduced.samples(), missing),
                reduced.samples(),
                owner -> clock.time(Stopwatch.Stage.READ, () -> Storage.of(reduced, sources, workers, owner)),
                data -> covariance != null
                        ? new DenseMoments(covariance, p)
                        : new SampleMoments(data, missing.length, p, true, clock),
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
                unused -> new Storage(
                        () -> new Blocks(whole.rows().get(), rows, firstSamples, length),
                        whole.whitening(),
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
        if (pass == null) {
            Storage stored = open();
            DataPass raw =
                    owner.own(new FusedPass(stored.rows(), views() * components(), samples, Kernels.active(), workers));
            BlockDiagonal whitening = stored.whitening();
            pass = whitening == null ? raw : raw.through(whitening);
        }
        countPass();
        return pass.run(operator, response);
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

    Storage open() {
        if (storage == null) {
            storage = opener.apply(owner);
        }
        return storage;
    }

    Workers workers() {
        return workers;
    }

    void countPass() {
        meter.read.add((double) samples);
    }
}
