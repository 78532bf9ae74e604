package org.shica.internal.reduction.whitened;

import java.util.Arrays;
import java.util.Optional;
import org.shica.Precision;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.pass.Response;
import org.shica.internal.data.rows.Moments;

/** Whitened views, each through a matrix of its own that keeps k of its p dimensions. No sample is copied. */
public record MappedData(ReducedData whole, BlockDiagonal maps) implements ReducedData, Moments {
    @Override
    public int views() {
        return whole.views();
    }

    @Override
    public int components() {
        return maps.blocks()[0].rows();
    }

    @Override
    public PassMeans run(Matrix operator, Response response) {
        return whole.through(maps).run(operator, response);
    }

    @Override
    public PassMeans posterior(Matrix operator, PosteriorResponse response, Precision arithmetic) {
        DataPass step = (ofWhole, same) -> whole.posterior(ofWhole, response, arithmetic);
        return step.through(maps).run(operator, response);
    }

    @Override
    public Precision precision() {
        return whole.precision();
    }

    @Override
    public long samples() {
        return whole.samples();
    }

    @Override
    public Presence presence() {
        return whole.presence();
    }

    @Override
    public Moments moments() {
        return this;
    }

    @Override
    public double passes() {
        return whole.passes();
    }

    @Override
    public String storage() {
        return whole.storage();
    }

    @Override
    public Optional<SampleData> withSamples() {
        return Optional.empty();
    }

    @Override
    public Matrix within(int view) {
        return maps.blocks()[view].congruent(whole.moments().within(view));
    }

    @Override
    public Matrix dense() {
        return maps.congruent(whole.moments().dense());
    }

    @Override
    public Matrix after(Matrix rows) {
        return maps.transposed().after(whole.moments().after(maps.after(rows)));
    }

    @Override
    public Matrix[] acrossViews(Matrix[] unmixing) {
        int p = whole.components();
        Matrix[] padded = new Matrix[unmixing.length];
        Arrays.setAll(
                padded,
                i -> new Matrix(
                        p, p, Arrays.copyOf(unmixing[i].times(maps.blocks()[i]).data(), p * p)));
        return Arrays.copyOf(whole.moments().acrossViews(padded), components());
    }
}
