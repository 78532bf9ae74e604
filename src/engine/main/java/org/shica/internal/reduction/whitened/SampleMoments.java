package org.shica.internal.reduction.whitened;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.DenseMoments;
import org.shica.internal.data.rows.Gram;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.reduction.Reducer;

/**
 * Second moments worked out from the samples when asked for. With many views a few passes cost far less than forming
 * C, so C is formed only once the passes have cost as much as that would.
 */
final class SampleMoments implements Moments {
    private final SampleData data;
    private final int views;
    private final int components;
    private final Stopwatch clock;
    private Matrix @Nullable [] within;
    private @Nullable DenseMoments dense;
    private long rowsMultiplied;

    /** The data are {@code white} if each view's own covariance is known to be I. */
    SampleMoments(SampleData data, int views, int components, boolean white, Stopwatch clock) {
        this.data = data;
        this.views = views;
        this.components = components;
        this.clock = clock;
        if (white) {
            within = new Matrix[views];
            Arrays.fill(within, Matrix.identity(components));
        }
    }

    @Override
    public int views() {
        return views;
    }

    @Override
    public int components() {
        return components;
    }

    @Override
    public Matrix within(int view) {
        if (within == null && dense != null) {
            return dense.within(view);
        }
        if (within == null) {
            Storage stored = data.open();
            BlockDiagonal whitening = stored.whitening();
            Matrix[] raw = sum(views, components, null);
            Arrays.setAll(
                    raw,
                    i -> (whitening == null ? raw[i] : whitening.blocks()[i].congruent(raw[i]))
                            .scaled(inverseShare(data.presence().share(i))));
            within = raw;
        }
        return within[view];
    }

    @Override
    public Matrix dense() {
        return formed().dense();
    }

    @Override
    public Matrix after(Matrix rows) {
        long order = (long) views * components;
        rowsMultiplied += rows.rows();
        if (!isImplicit() || (4 * rowsMultiplied > order && order < 2 * data.samples())) {
            return formed().after(rows);
        }
        return data.run(rows, Response.LINEAR).cross();
    }

    @Override
    public Matrix[] acrossViews(Matrix[] unmixing) {
        if (!isImplicit()) {
            return formed().acrossViews(unmixing);
        }
        Storage stored = data.open();
        BlockDiagonal whitening = stored.whitening();
        Matrix[] operators = new Matrix[views];
        Arrays.setAll(
                operators,
                i -> whitening == null
                        ? unmixing[i]
                        : unmixing[i].times(whitening.blocks()[i]));
        return sum(components, views, operators);
    }

    private boolean isImplicit() {
        return dense == null && views >= Reducer.MANY_VIEWS && data.presence().isComplete();
    }

    private DenseMoments formed() {
        if (dense == null) {
            Storage stored = data.open();
            BlockDiagonal whitening = stored.whitening();
            Matrix raw = sum(1, views * components, null)[0];
            dense = new DenseMoments(overCommonSamples(whitening == null ? raw : whitening.congruent(raw)), components);
        }
        return dense;
    }

    private Matrix overCommonSamples(Matrix zeroFilled) {
        Presence presence = data.presence();
        int p = components;
        for (int i = 0; i < views && !presence.isComplete(); i++) {
            for (int l = 0; l < views; l++) {
                Matrix block = zeroFilled.block(i * p, l * p, p, p);
                zeroFilled.setBlock(i * p, l * p, block.scaled(inverseShare(presence.share(i, l))));
            }
        }
        return zeroFilled;
    }

    /** Returns the moments of groups of rows: the stored ones, or the unmixed ones by component. */
    private Matrix[] sum(int groups, int size, Matrix @Nullable [] unmixing) {
        data.countPass();
        double factor = 1.0 / data.samples();
        StackedRows rows = data.open().rows();
        return clock.time(
                Stopwatch.Stage.COVARIANCE,
                () -> rows.sum(
                        (long) groups * size * size,
                        (part, first) -> new Gram(groups, size, part.samples(), Blas.Form.PLAIN)
                                .sum(
                                        unmixing == null
                                                ? part.source()
                                                : () -> new ByComponent(
                                                        part.source().get(), unmixing),
                                        factor,
                                        part.workers(),
                                        "Summing the covariance")));
    }

    private static double inverseShare(double share) {
        return share > 0 ? 1 / share : 0;
    }
}
