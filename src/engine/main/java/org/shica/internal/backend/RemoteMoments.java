package org.shica.internal.backend;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shica.internal.blas.Blas;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.moments.DenseMoments;
import org.shica.internal.moments.Gram;
import org.shica.internal.moments.Moments;
import org.shica.internal.pass.Response;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.whitened.ByComponent;

/** The covariance of whitened views. Until something needs the whole matrix, passes stand in for it. */
final class RemoteMoments implements Moments {
    private final RemoteData data;
    private final int views;
    private final int components;
    private final Matrix identity;
    private final Stopwatch clock;
    private @Nullable DenseMoments dense;

    RemoteMoments(RemoteData data, Reduced reduced, Stopwatch clock) {
        this.data = data;
        this.clock = clock;
        views = reduced.views().size();
        components = reduced.components();
        identity = Matrix.identity(components);
        Matrix known = reduced.covariance();
        dense = known == null ? null : new DenseMoments(known, components);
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
        return identity;
    }

    @Override
    public Matrix dense() {
        if (dense == null) {
            dense = new DenseMoments(grams(1, views * components, null)[0], components);
        }
        return dense.dense();
    }

    @Override
    public Matrix after(Matrix rows) {
        return dense != null
                ? dense.after(rows)
                : data.run(rows, Response.LINEAR).cross();
    }

    @Override
    public Matrix[] acrossViews(Matrix[] unmixing) {
        return dense != null ? dense.acrossViews(unmixing) : grams(components, views, unmixing);
    }

    /** Returns the covariances of groups of rows: the whitened ones, or the unmixed ones by component. */
    private Matrix[] grams(int groups, int size, Matrix @Nullable [] unmixing) {
        double factor = 1.0 / data.samples();
        int each = size * size;
        double[] joined = clock.time(
                Stopwatch.Stage.COVARIANCE,
                () -> data.sum((long) groups * each, (block, workers) -> {
                    Matrix[] grams = new Gram(groups, size, block.samples(), Blas.Form.PLAIN)
                            .sum(
                                    () -> unmixing == null ? block : new ByComponent(block, unmixing),
                                    factor,
                                    workers,
                                    "");
                    return Matrix.sideBySide(grams).data();
                }));
        Matrix all = new Matrix(size, groups * size, joined);
        Matrix[] grams = new Matrix[groups];
        Arrays.setAll(grams, group -> all.block(0, group * size, size, size));
        return grams;
    }
}
