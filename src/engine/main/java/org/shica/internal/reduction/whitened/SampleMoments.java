package org.shica.internal.reduction.whitened;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.BlockSum;
import org.shica.internal.data.rows.DenseMoments;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.data.rows.StackedRows;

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
            Matrix[] raw = sum(BlockSum.gram(views, components), BlockSum.NO_FACTOR);
            Arrays.setAll(
                    raw,
                    i -> data.whitening(i)
                            .congruent(raw[i])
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
        Matrix[] operators = new Matrix[views];
        Arrays.setAll(operators, i -> unmixing[i].times(data.whitening(i)));
        return sum(byComponent(views, components), Matrix.stacked(operators));
    }

    /** Sums each component's products between views. The factor holds the views' unmixing matrices, one below the other. */
    private static BlockSum byComponent(int m, int p) {
        return new BlockSum(m * p, m * p, m, (double) p * m * m, (block, unmixing, sum, work) -> {
            int count = block.columns();
            NativeArray unmixed = work.array((long) m * p * count);
            for (int i = 0; i < m; i++) {
                Blas.multiply(
                        unmixing.rows(i * p, p),
                        block.rows(i * p, p),
                        unmixed.packed(0, p, m * count).columns(i * count, count));
            }
            for (int a = 0; a < p; a++) {
                Blas.syrk(1, unmixed.packed((long) a * m * count, m, count), 1, sum.rows(a * m, m));
            }
        });
    }

    private boolean isImplicit() {
        return dense == null
                && data.whole().plan().implicit()
                && data.presence().isComplete();
    }

    private DenseMoments formed() {
        if (dense == null) {
            BlockDiagonal whitening = data.whole().whitening();
            Matrix raw = sum(BlockSum.gram(1, views * components), BlockSum.NO_FACTOR)[0];
            dense = new DenseMoments(overCommonSamples(whitening == null ? raw : whitening.congruent(raw)), components);
        }
        return dense;
    }

    private Matrix overCommonSamples(Matrix zeroFilled) {
        Presence presence = data.presence();
        int p = components;
        if (presence.isComplete()) {
            return zeroFilled;
        }
        for (int i = 0; i < views; i++) {
            for (int l = 0; l < views; l++) {
                Matrix block = zeroFilled.block(i * p, l * p, p, p);
                zeroFilled.setBlock(i * p, l * p, block.scaled(inverseShare(presence.share(i, l))));
            }
        }
        new Overlap(presence, views, data.samples(), p)
                .complete(zeroFilled, data.whole().workers());
        return zeroFilled;
    }

    /** Returns the means of a sum of lower triangles. */
    private Matrix[] sum(BlockSum terms, Matrix factor) {
        data.countPass();
        StackedRows rows = data.rows();
        Matrix triangles = clock.time(
                Stopwatch.Stage.COVARIANCE,
                () -> rows.sum(terms, factor, false, data.whole().workers()));
        return IntStream.range(0, terms.rows() / terms.columns())
                .mapToObj(group -> BlockSum.symmetric(triangles, group, 1.0 / data.samples()))
                .toArray(Matrix[]::new);
    }

    private static double inverseShare(double share) {
        return share > 0 ? 1 / share : 0;
    }
}
