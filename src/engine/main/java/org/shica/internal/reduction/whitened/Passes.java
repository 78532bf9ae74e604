package org.shica.internal.reduction.whitened;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import org.jspecify.annotations.Nullable;
import org.shica.Precision;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.TileStore;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.pass.SplitPass;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.reduction.Reducer;

/** The passes over stored samples, in double and in single precision. Each is set up when it is first needed. */
final class Passes {
    /** Up to this many values, a copy in single precision is kept beside the one in double. */
    static final long MAX_COPIED = 16L << 20;

    /** With fewer rows, the exponentials take most of a pass. */
    private static final int MIN_SINGLE_ROWS = 48;

    /** With fewer components, an sgemm that packs is no faster than the register blocks in double precision. */
    private static final int MIN_PACKED_COMPONENTS = 14;

    /** With fewer samples for each row, the product with the covariance eats what single precision saves. */
    private static final int MIN_SAMPLES_PER_ROW = 8;

    private final Storage storage;
    private final Moments moments;
    private final int depth;
    private final long samples;
    private final Precision precision;
    private final Workers workers;
    private final Owner owner;
    private @Nullable DataPass inDouble;
    private @Nullable DataPass inSingle;
    private @Nullable SplitPass split;

    /** Takes the arithmetic that the fit allows. */
    Passes(Storage storage, Moments moments, long samples, Precision allowed, Workers workers, Owner owner) {
        this.storage = storage;
        this.moments = moments;
        this.samples = samples;
        this.workers = workers;
        this.owner = owner;
        depth = moments.views() * moments.components();
        precision = suitSingle(moments.views(), moments.components(), samples) && canBeSingle()
                ? allowed
                : Precision.DOUBLE;
    }

    /** Returns whether passes in single precision repay the covariance that they need, for data of this shape. */
    static boolean suitSingle(int views, int components, long samples) {
        long rows = (long) views * components;
        return views < Reducer.MANY_VIEWS && rows >= MIN_SINGLE_ROWS && samples >= MIN_SAMPLES_PER_ROW * rows;
    }

    /** Returns the arithmetic that suits these samples, of those that are allowed. */
    Precision precision() {
        return precision;
    }

    /** Returns whether the samples are at hand in single precision, or a copy in it is small and repays itself. */
    private boolean canBeSingle() {
        boolean faster =
                Kernels.active().bits() >= Kernels.UNPACKED_BITS || moments.components() >= MIN_PACKED_COMPONENTS;
        return storage.whitening() == null && (storage.rounded() || (faster && depth * samples <= MAX_COPIED));
    }

    DataPass inDouble() {
        if (inDouble == null) {
            DataPass raw = storage.rows().pass(precision == Precision.DOUBLE ? precision : Precision.MIXED, owner);
            BlockDiagonal whitening = storage.whitening();
            inDouble = whitening == null ? raw : raw.through(whitening);
        }
        return inDouble;
    }

    /** Takes the Gaussian part from the covariance where the samples are rounded, or are only a part of those behind it. */
    PassMeans posterior(Matrix operator, PosteriorResponse response, Precision arithmetic, boolean partial) {
        boolean single = arithmetic == Precision.SINGLE;
        if (!single && !storage.rounded() && !partial) {
            return inDouble().run(operator, response);
        }
        if (split == null) {
            split = owner.own(new SplitPass(moments.dense()));
        }
        return split.run(single ? inSingle() : inDouble(), operator, response);
    }

    /** Without room for a copy, each tile is rounded as it is read, which gives the same bits. */
    private DataPass inSingle() {
        if (inSingle == null) {
            StackedRows rows = storage.rows();
            if (rows instanceof LocalRows here
                    && !(storage.rounded() && here.source().get().tiles().isPresent())
                    && depth * samples <= MAX_COPIED
                    && Memory.holds(12L * depth * samples, workers.resources())) {
                rows = copy(here);
            }
            inSingle = rows.pass(Precision.SINGLE, owner);
        }
        return inSingle;
    }

    private LocalRows copy(LocalRows rows) {
        TileStore store = owner.own(TileStore.create(depth, samples, true, workers.resources()));
        PerThread<Samples> sources = new PerThread<>(workers, rows.source());
        PerThread<double[]> tiles = new PerThread<>(workers, () -> new double[depth * TILE]);
        workers.forEach("", (int) ((samples + TILE - 1) / TILE), (tile, slot) -> {
            long first = (long) tile * TILE;
            int count = (int) Math.min(TILE, samples - first);
            sources.get(slot).read(first, count, tiles.get(slot), TILE);
            store.write(0, depth, first, count, tiles.get(slot), 0, TILE);
        });
        return new LocalRows(() -> store, depth, samples, workers);
    }
}
