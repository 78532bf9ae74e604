package org.shica.internal.reduction;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;

/**
 * The principal axes of a view with more channels than samples, from its n × n Gram matrix XᵀX. With that matrix's
 * eigenpairs (γ, v), the axes are X v/√γ and the whitened rows are √n v. {@link ParcelSpectrum} gives its
 * results in this form too.
 */
record WideSpectrum(
        ChannelScaling scaling,
        int rank,
        Eigen eigen,
        @Nullable Matrix axes,
        @Nullable Matrix gram) implements Spectrum {
    /** What is kept for later: only the axes for PCA, the Gram matrix for SRM, and neither for a look at the rank. */
    enum Keep {
        AXES,
        GRAM,
        NOTHING
    }

    /** Takes the Gram matrix of the centred, scaled view. */
    static WideSpectrum of(
            ChannelScaling scaling, Matrix gram, ViewReader reader, int wanted, Keep keep, Workers workers) {
        int samples = gram.rows();
        Eigen eigen = Eigen.leading(gram, Math.min(wanted, samples));
        int rank = rank(scaling, eigen.values());
        Matrix axes = null;
        if (keep == Keep.AXES && rank > 0) {
            double[] inverseNorms = Vectors.map(Arrays.copyOf(eigen.values(), rank), value -> 1 / Math.sqrt(value));
            axes = combine(
                    scaling, reader, eigen.vectors().block(0, 0, rank, samples).scaledRows(inverseNorms), workers);
        }
        return new WideSpectrum(scaling, rank, eigen, axes, keep == Keep.GRAM ? gram : null);
    }

    /** Returns k × channels: the sums of the centred, scaled view's samples under k rows of weights. */
    static Matrix combine(ChannelScaling scaling, ViewReader reader, Matrix weights, Workers workers) {
        ViewReader centred = scaling.statistics().centring().apply(reader);
        int channels = scaling.scale().length;
        int samples = weights.columns();
        int height = Projection.wideBlock(channels, samples);
        Matrix sums = new Matrix(weights.rows(), channels);
        PerThread<Matrix> blocks = new PerThread<>(workers, () -> new Matrix(height, samples));
        workers.forEach("", (channels + height - 1) / height, (index, slot) -> {
            int rows = Math.min(height, channels - index * height);
            Matrix block = rows == height ? blocks.get(slot) : new Matrix(rows, samples);
            centred.read(index * height, rows, 0, samples, block.data(), 0, samples);
            sums.setBlock(0, index * height, block.timesTransposed(weights).transposed());
        });
        return sums.scaledColumns(scaling.scale());
    }

    /** If the axes were not kept, the result has the whitened rows alone. */
    @Override
    public ViewReduction leading(int components) {
        double observed = (double) scaling.statistics().observed();
        double[] deviations = Vectors.map(Arrays.copyOf(eigen.values(), components), v -> Math.sqrt(v / observed));
        Matrix identity = Matrix.identity(components);
        return ViewReduction.of(
                scaling,
                axes == null
                        ? new Matrix(components, 0)
                        : components == rank ? axes : axes.block(0, 0, components, axes.columns()),
                identity.scaledRows(Vectors.map(deviations, deviation -> 1 / deviation)),
                identity.scaledRows(deviations),
                eigen.vectors()
                        .block(0, 0, components, eigen.vectors().columns())
                        .scaled(Math.sqrt(observed)));
    }

    @Override
    public ViewReduction alignedWith(Matrix response, ViewSource source, Workers workers) {
        Matrix image = sampleGram(source).times(response);
        Matrix normaliser = Eigen.inverseRoot(response.transposedTimes(image));
        Matrix coordinates = image.times(normaliser).transposed();
        Matrix whitening = Eigen.inverseRoot(coordinates
                .timesTransposed(coordinates)
                .scaled(1.0 / scaling.statistics().observed()));
        try (ViewReader reader = source.open()) {
            Matrix basis = combine(scaling, reader, response.times(normaliser).transposed(), workers);
            return ViewReduction.of(scaling, basis, whitening, whitening.inverse(), whitening.times(coordinates));
        }
    }

    @Override
    public SampleGram sampleGram(ViewSource source) {
        if (gram == null) {
            throw new IllegalStateException("The Gram matrix was not kept");
        }
        return gram::times;
    }

    static int rank(ChannelScaling scaling, double[] values) {
        int channels = Math.max(1, scaling.kept().length);
        long samples = scaling.info().samples();
        double floor = Math.max(
                Spectrum.noiseEdge((double) samples, channels) * Vectors.sum(scaling.rounding()),
                RESOLUTION * samples * values[0]);
        int rank = 0;
        while (rank < Math.min(values.length, scaling.degreesOfFreedom()) && values[rank] > floor) {
            rank++;
        }
        return rank;
    }
}
